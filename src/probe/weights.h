/* The elementary weights that a probe measured, for a step whose tableau is not known. */
#ifndef GARK_PROBE_WEIGHTS_H
#define GARK_PROBE_WEIGHTS_H

#include "method/tableau.h"
#include "probe/record.h"

typedef struct {
    const ProbeRecord *record;
    int size;          /* of the largest trees that can be trusted */
    double noise;      /* the rounding of a weight w, as a multiple of max(1, |w|) */
    bool has_estimate; /* there is an error estimate with a B-series */
} MeasuredSeries;

/* Fails if the weights depend on the setting, so that the step has no B-series. */
bool series_judge(MeasuredSeries *series, const ProbeRecord *record, Error *error);

/* A tableau of FAMILY_SERIES, not yet evaluated, with bhat = b + sign * estimate. NULL if the
   record lacks a tree. */
Tableau *series_tableau(const MeasuredSeries *series, int sign, Error *error);

#endif
