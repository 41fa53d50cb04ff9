/* Work on several cores. */
#ifndef GARK_BASE_JOBS_H
#define GARK_BASE_JOBS_H

/* `jobs`, or every core for 0, but no more than there are tasks. */
int jobs_count(int jobs, int tasks);

/* Runs work(context) on up to `count` threads at once, and waits for them. The calls must share the
   tasks out among themselves. */
void jobs_run(int count, void (*work)(void *context), void *context);

#endif
