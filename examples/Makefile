# Builds the examples in the current folder, with GNU make and an installed gark:
#
#     make -f path/to/examples/Makefile adi-heat
#     make -f path/to/examples/Makefile adi-heat METHODS="adi-gark4 mine"
#
# A method is NAME.txt in the current folder, or else a name in the catalogue.

METHODS = adi-gark3 adi-gark3-opt adi-gark4 adi-gark4-opt adi-gark4-independent adi-gark4-joint \
          parallel-adi-gark3 parallel-adi-gark4
GARKCHECK ?= garkcheck
GARK_FLAGS ?= $(shell pkg-config --cflags --libs gark)
CFLAGS ?= -O2 -Wall -Wextra

source := $(dir $(lastword $(MAKEFILE_LIST)))
prefix_of = $(subst -,_,$(1))

.PHONY: all clean always
.DELETE_ON_ERROR:

all: adi-heat test-table

# garkcheck writes no header for a table whose claims fail, so a typo stops the build.
method-%.h: %.txt
	$(GARKCHECK) --emit c --prefix $(call prefix_of,$*) -o $@ $<

method-%.h:
	$(GARKCHECK) --emit c --prefix $(call prefix_of,$*) -o $@ $*

# Includes those headers, and lists them for heat.c. It changes only when METHODS does.
methods.h: always
	@{ for name in $(METHODS); do echo "#include \"method-$$name.h\""; done; \
	   printf '#define METHODS'; \
	   for name in $(METHODS); do \
	       printf ' METHOD("%s", %s, %s)' $$name $$(echo $$name | tr - _) \
	           $$(echo $$name | tr a-z- A-Z_); \
	   done; echo; } >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

adi-heat: $(source)heat/heat.c $(source)adi.h methods.h $(METHODS:%=method-%.h)
	$(CC) -std=c99 -I. $(CPPFLAGS) $(CFLAGS) $< $(LDFLAGS) -lm -o $@

test-table: $(source)unit-test/test_table.c
	$(CC) -std=c99 $(CPPFLAGS) $(CFLAGS) $< $(LDFLAGS) $(GARK_FLAGS) -o $@

clean:
	rm -f adi-heat test-table methods.h method-*.h
