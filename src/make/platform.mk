# What differs between systems. The compiler says which system is meant, so CC= cross-builds.
#
#   FLOATSIZE=64   for double-precision Pd
#   ARCHS=arm64    the processors of a macOS build; both by default

FLOATSIZE ?= 32
ifneq ($(words $(FLOATSIZE)) $(filter-out 32 64,$(FLOATSIZE)),1 )
$(error FLOATSIZE is 32, or 64 for double-precision Pd)
endif

TRIPLET := $(subst -, ,$(shell $(CC) -dumpmachine 2>/dev/null))
predefined = $(shell echo $(1) | $(CC) $(CFLAGS) -E -P -x c - 2>/dev/null)

ifeq ($(origin AR),default)
AR = $(shell $(CC) -print-prog-name=ar)
endif
ARCHIVE = $(AR) rcs
PROCESSORS = $(firstword $(TRIPLET))

ifneq ($(filter darwin%,$(TRIPLET)),)
SYSTEM = Darwin
ARCHS ?= x86_64 arm64
PROCESSORS = $(ARCHS)
PLATFORM_FLAGS = $(addprefix -arch ,$(ARCHS)) -mmacosx-version-min=10.13
# Only Apple's libtool archives objects that hold two processors' code.
ifneq ($(word 2,$(ARCHS)),)
LIBTOOL ?= /usr/bin/libtool
ARCHIVE = $(LIBTOOL) -static -no_warning_for_no_symbols -o
endif
DOUBLE_EXTENSION = darwin-$(if $(word 2,$(ARCHS)),fat,$(CPUS))-64.so

else ifneq ($(filter mingw%,$(TRIPLET)),)
SYSTEM = Windows
EXE = .exe
# Windows has no libwinpthread of its own.
PLATFORM_LDFLAGS = -static
# This warning would come from mingw-w64's own isnan and isfinite.
PLATFORM_FLAGS = -Wno-float-conversion
# GCC spills AVX registers as though the stack were aligned for them, which on Windows it is not
# (GCC bug 54412).
ifeq ($(call predefined,__clang__ __x86_64__),__clang__ 1)
PLATFORM_FLAGS += -Wa,-muse-unaligned-vector-move
endif
DOUBLE_EXTENSION = windows-$(CPUS)-64.dll
# From Linux, the headers of Pd and libsndfile are those of the system that builds.
ifeq ($(shell uname),Linux)
PDINCLUDEDIR ?= /usr/include/pd
PLATFORM_FLAGS += -idirafter /usr/include
endif

else
SYSTEM = Linux
DOUBLE_EXTENSION = linux-$(CPUS)-64.so
# GCC 12 for 64-bit ARM, the compiler of Raspberry Pi OS 12, crashes on vectorising some loops that
# find a maximum.
ifeq ($(call predefined,__GNUC__ __aarch64__),12 1)
PLATFORM_FLAGS = $(addprefix -fno-builtin-,fmax fmaxf fmin fminf)
endif
endif

# The processors by the names that Pd and deken give them.
deken_cpu = $(strip $(if $(filter arm armv%,$(1)),armv$(call predefined,__ARM_ARCH), \
	$(patsubst x86_64,amd64,$(patsubst aarch64,arm64,$(patsubst i%86,i386,$(1))))))
CPUS = $(foreach processor,$(PROCESSORS),$(call deken_cpu,$(processor)))

# zig has no run-time part for __builtin_cpu_supports.
ifeq ($(notdir $(firstword $(CC))) $(firstword $(TRIPLET)),zig-cc.sh x86_64)
$(CORE): $(CORE_BUILD)/src/make/cpu_model.o
endif

# pkg-config names the C library's headers of the system that builds. Each compiler has its own.
ANALYSIS_CFLAGS := $(filter-out -I/usr/include/%-linux-gnu,$(ANALYSIS_CFLAGS))
