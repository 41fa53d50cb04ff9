#include "read/lex/dialect.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "base/memory.h"
#include "read/lex/token.h"

/* The dialects are tried in this order. The marks are strings typical of each, separated by |. In a
   mark, "\n" also matches the start of the text. */
static const struct {
    Dialect dialect;
    const char *name, *endings, *marks;
} DIALECTS[] = {
    {DIALECT_LATEX, "LaTeX", "tex ltx latex",
     "\\begin{|\\frac|\\tfrac|\\dfrac|\\hline|\\sqrt|\\gamma|$a_|$b_|$a^"},
    {DIALECT_R, "R", "r", "<- c(|<- matrix(|<- function|<- list(|<- rbind(|= c(|<-c("},
    {DIALECT_PYTHON, "Python", "py pyx python sage",
     "np.|numpy|sympy|import |\ndef |'A':|Fraction(|torch.|self.|mpf(|.append(| in "
     "range(|0]*|(\na=[|(\nA=["},
    {DIALECT_MATHEMATICA, "Mathematica", "wl wls nb mathematica",
     "(* |Sqrt[|*^|Module[|With[|] -> |\\[Gamma]|\n{{{|]= {{"},
    {DIALECT_C, "C",
     "c h cc cpp cxx c++ hh hpp hxx tpp ipp txx tcc cu cuh def inc java js mjs ts rs cs go kt "
     "scala swift dart rust javascript typescript csharp",
     "/*|\n#define|\n#include|double |->|RCONST(|PetscReal|constexpr|\nstatic |float |f64;|: f64|"
     "std::|\nfunc |] = {{"},
    {DIALECT_FORTRAN, "Fortran", "f for f77 f90 f95 f03 f08 ftn fpp fortran",
     ".d0|.D0|0d0|0D0|0D+0|_dp|_wp|_real|(/| :: |\nsubroutine|\nSUBROUTINE|\nPARAMETER|\nparameter|"
     "DOUBLE PRECISION |\nDATA "},
    {DIALECT_JULIA, "Julia", "jl julia", "convert(|big\"|BigFloat|Float64|::|\nconst |= @"},
    {DIALECT_MATLAB, "MATLAB", "m matlab octave",
     "\nfunction |zeros(|ones(|eye(|diag(|]'| ...\n|;...\n|,...\n"},
    {DIALECT_JSON, "JSON", "json", "\"A\":|\"b\":|\"A\" :"},
    {DIALECT_YAML, "YAML", "yaml yml", ":\n- [|:\n- - "},
    {DIALECT_PLAIN, "text", "", ""},
    {DIALECT_COMMAS, "comma-separated values", "", ""},
    {DIALECT_SEMICOLONS, "semicolon-separated values", "", ""},
    {DIALECT_TABS, "tab-separated values", "", ""}};

const char *dialect_name(Dialect dialect) {
    int i = 0;
    while (DIALECTS[i].dialect != dialect)
        i++;
    return DIALECTS[i].name;
}

static bool has_mark(const char *text, const char *marks) {
    while (*marks) {
        char mark[24] = {0};
        size_t length = strcspn(marks, "|");
        assert(length < sizeof mark);
        if (strstr(text, memcpy(mark, marks, length)))
            return true;
        marks += length + (marks[length] == '|');
    }
    return false;
}

static bool is_free_text(const char *line) {
    if (*line == '!' || strncmp(line, "//", 2) == 0)
        return true;
    return strncasecmp(line, "name", 4) == 0 && strchr("=:", line[4 + strspn(line + 4, " \t")]);
}

/* Prints the line up to its comment, and omits strings that are too long to be keys. */
static void print_line(Text *out, const char *line) {
    enum { LONGEST_KEY = 8 }; /* "bdense" with its quotes */
    size_t start = out->length;
    while (!strchr("#%\n", *line) && out->length < LIMIT_DIALECT_SAMPLE) {
        size_t length = *line == '"' ? quoted_length(line) : 0;
        text_append_bytes(out, line, length && length <= LONGEST_KEY ? length : 1);
        line += length ? length : 1;
    }
    while (out->length > start && out->bytes[out->length - 1] == ' ')
        out->length--;
}

/* Prints the start of the text, without indents, comments and free text. */
static void print_sample(Text *out, const char *text) {
    text_append(out, "\n");
    while (*text && out->length < LIMIT_DIALECT_SAMPLE) {
        text += strspn(text, " ");
        if (strncmp(text, "#define ", 8) == 0 || strncmp(text, "#include", 8) == 0)
            text_append_bytes(out, text, 8);
        else if (!is_free_text(text))
            print_line(out, text);
        text_append(out, "\n");
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
}

/* Whether a line assigns to a matrix or to weights, or an entry of one. */
static bool has_block_key(const char *sample) {
    for (const char *line = sample; (line = strchr(line, '\n'));) {
        line += strspn(line, "\n\t");
        if (*line && strchr("AaBb", *line) && strchr("=:[{", line[strcspn(line, "=:[{\n")]))
            return true;
    }
    return false;
}

/* Takes the separator from the lines that start with a number. A semicolon or a tab must stand in
   half of those that have a separator, since a note may hold one. */
static Dialect sheet_dialect(const char *sample) {
    int semicolons = 0, tabs = 0, separated = 0;
    for (const char *line = sample; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        const char *sign = memchr(line, '=', length);
        if (!isdigit((unsigned char)line[strspn(line, "\"-+.,; \t(=")]) ||
            (sign && !strchr("\",;\t\n", sign[-1])))
            continue;
        semicolons += memchr(line, ';', length) != NULL;
        tabs += memchr(line, '\t', length) != NULL;
        separated += strcspn(line, ";\t,\n") < length;
    }
    return !separated                    ? DIALECT_PLAIN
           : 2 * semicolons >= separated ? DIALECT_SEMICOLONS
           : 2 * tabs >= separated       ? DIALECT_TABS
                                         : DIALECT_COMMAS;
}

static bool has_julia_fraction(const char *sample) {
    for (const char *slashes = sample; (slashes = strstr(slashes, "//")); slashes += 2) {
        int gap = slashes[-1] == ' ';
        if (isdigit((unsigned char)slashes[-1 - gap]) && (!gap || slashes[2] == ' ') &&
            isdigit((unsigned char)slashes[2 + gap]))
            return true;
    }
    return false;
}

/* Whether there is a line `A =` above a number, or a node before a bar. No program has either. */
static bool has_typed_rows(const char *sample) {
    for (const char *line = sample; (line = strchr(line, '\n'));) {
        line += strspn(line, "\n\t");
        const char *end = line + strspn(line, "0123456789./- \t");
        if (end > line && (*end == '|' || strncmp(end, "│", strlen("│")) == 0))
            return true;
        if (*line != 'A' && *line != 'a')
            continue;
        end = line + 1 + strspn(line + 1, "IELDU");
        if (*end == '{')
            end += strspn(end, "{0123456789q,}");
        end += strspn(end, " \t");
        if (strncmp(end, "=\n", 2) == 0 &&
            strcspn(end + 2 + strspn(end + 2, "\t"), "0123456789-.?") == 0)
            return true;
    }
    return false;
}

/* A mark may be a word of a title, so a program must also have the punctuation of one. */
static bool can_be(Dialect dialect, const char *sample) {
    if (dialect == DIALECT_C)
        return has_mark(sample, ";|#define|/*|\nfunc ");
    return !(dialect & ANY_CODE) || has_mark(sample, "=|<-|:\n- |\":|':|DATA |] -> |\n{{{");
}

/* For a text with none of the marks. */
static Dialect dialect_by_punctuation(const char *sample) {
    if (has_mark(sample, "};|][") && has_mark(sample, ";\n|; //"))
        return has_mark(sample, "][|] =|]=|//") ? DIALECT_C : DIALECT_MATHEMATICA;
    if (has_julia_fraction(sample))
        return DIALECT_JULIA;
    if (has_mark(sample, "];\n|);\n"))
        return DIALECT_MATLAB;
    if (has_mark(sample, " += | -= | *= | /= "))
        return DIALECT_PYTHON;
    if (strchr(sample, '|') || has_mark(sample, "│|┃|║") || has_block_key(sample))
        return DIALECT_PLAIN;
    return sheet_dialect(sample);
}

static Dialect dialect_of_sample(const char *sample, const char *ending) {
    if (has_typed_rows(sample) &&
        !(*ending && has_mark(sample, ";\n|\nimport |\nfunction |\nend\n|::")))
        return DIALECT_PLAIN;
    if (word_in(ending, "m") && has_mark(sample, "\n(*|{{|Sqrt["))
        return DIALECT_MATHEMATICA;
    for (int i = 0; i < COUNT_OF(DIALECTS); i++)
        if (word_in(ending, DIALECTS[i].endings))
            return DIALECTS[i].dialect;
    if (has_mark(sample, "\nlet |\nparam |\nfree |\nrequire |\nstructure = mri|\nstructure=mri") &&
        !has_mark(sample, ";\n|\\"))
        return DIALECT_PLAIN;
    for (int i = 0; i < COUNT_OF(DIALECTS); i++)
        if (has_mark(sample, DIALECTS[i].marks) && can_be(DIALECTS[i].dialect, sample))
            return DIALECTS[i].dialect;
    return dialect_by_punctuation(sample);
}

Dialect dialect_detect(const char *text, const char *file) {
    const char *dot = file ? strrchr(file, '.') : NULL;
    Text sample = {0};
    print_sample(&sample, text);
    Dialect dialect = dialect_of_sample(text_string(&sample), dot ? dot + 1 : "");
    if (!(dialect & ANY_DOCUMENT) && strstr(text, "# gark:") &&
        has_mark(text_string(&sample), "= ["))
        dialect = DIALECT_PYTHON;
    text_clear(&sample);
    return dialect;
}

bool dialect_rounds_quotients(Dialect dialect, const char *text, const char *file) {
    const char *dot = file ? strrchr(file, '.') : NULL;
    bool script = dot ? word_in(dot + 1, "js mjs ts javascript typescript dart")
                      : strstr(text, "function") != NULL;
    return dialect == DIALECT_FORTRAN || (dialect == DIALECT_C && !script);
}

static bool is_fence(const char *line) {
    line += strspn(line, " ");
    return strncmp(line, "```", 3) == 0 || strncmp(line, "~~~ ", 4) == 0;
}

/* Whether the lines up to the next fence hold a number that is not whole. */
static bool holds_fractions(const char *line) {
    for (; *line && !is_fence(line); line += *line == '\n')
        for (; *line && *line != '\n'; line++)
            if (isdigit((unsigned char)*line) && line[1] &&
                strchr("./", line[1 + (line[1] == ' ')]))
                return true;
    return false;
}

bool dialect_uncover_fences(char *text, const char *file, char ending[16]) {
    const char *dot = file ? strrchr(file, '.') : NULL;
    for (int i = 0; dot && i < COUNT_OF(DIALECTS); i++)
        if (dot[1] && word_in(dot + 1, DIALECTS[i].endings))
            return false; /* the fences of a program are in its comments */
    bool found = false;
    for (int pass = 0; pass < 1 + found && !strstr(text, "\"\"\""); pass++) {
        bool inside = false, wanted = false;
        for (char *line = text; *line; line += *line == '\n') {
            size_t length = strcspn(line, "\n");
            bool fence = is_fence(line);
            inside ^= fence;
            wanted =
                fence ? inside && holds_fractions(line + length + (line[length] != '\0')) : wanted;
            if (wanted && !found) {
                const char *name = line + strspn(line, " `~{");
                snprintf(ending, 16, ".%.*s", (int)strcspn(name, " }\n"), name);
                found = true;
            }
            if (pass && (fence || !wanted))
                memset(line, ' ', length);
            line += length;
        }
    }
    return found;
}
