# The copies of libsndfile and KISS FFT that `make packages` ships, as shared libraries. Their
# sources are Debian's, in LIBRARY_SOURCES. FLAC is linked into libsndfile; Ogg and MP3 are left out.

BUNDLED = $(BUILD)/bundled
SHARED_EXTENSION = $(if $(filter Windows,$(SYSTEM)),dll,$(if $(filter Darwin,$(SYSTEM)),dylib,so))
SNDFILE = $(BUNDLED)/libsndfile-struck.$(SHARED_EXTENSION)
KISSFFT = $(BUNDLED)/libkissfft-struck.$(SHARED_EXTENSION)

# The objects of the sources that match the first patterns and none of the second.
bundled_objects = $(patsubst $(LIBRARY_SOURCES)/%.c,$(BUILD)/library-objects/%.o,$(filter-out \
	$(addprefix $(LIBRARY_SOURCES)/,$(2)),$(wildcard $(addprefix $(LIBRARY_SOURCES)/,$(1)))))
SNDFILE_OBJECTS := $(call bundled_objects,libsndfile/src/*.c libsndfile/src/*/*.c, \
	libsndfile/src/test_% libsndfile/src/new.c libsndfile/src/G72x/g72x_test.c)
FLAC_OBJECTS := $(call bundled_objects,flac/src/libFLAC/*.c \
	$(if $(filter Windows,$(SYSTEM)),flac/src/share/win_utf8_io/*.c), \
	flac/src/libFLAC/ogg_% flac/src/libFLAC/fixed_intrin% flac/src/libFLAC/lpc_intrin% \
	flac/src/libFLAC/stream_encoder_intrin% flac/src/libFLAC/metadata_iterators.c)
KISSFFT_OBJECTS := $(call bundled_objects,kissfft/kiss_fft.c kissfft/kiss_fftr.c)

version_flag = -DPACKAGE_VERSION=\"$$(sed -n '1s/[^0-9]*\([0-9.]*\).*/\1/p' \
	$(LIBRARY_SOURCES)/$(1)/debian/changelog)\"
$(SNDFILE_OBJECTS): LIBRARY_FLAGS = $(call version_flag,libsndfile) \
	-I$(LIBRARY_SOURCES)/libsndfile/src -I$(LIBRARY_SOURCES)/libsndfile/include
# One switch stands for FLAC, Vorbis and Opus together. It is on for the file that reads FLAC.
%/libsndfile/src/flac.o: FLAC_SWITCH = -DHAVE_EXTERNAL_XIPH_LIBS=1
$(FLAC_OBJECTS): LIBRARY_FLAGS = $(call version_flag,flac) -DHAVE_CONFIG_H \
	-I$(LIBRARY_SOURCES)/flac/src/libFLAC/include -fvisibility=hidden
$(KISSFFT_OBJECTS): LIBRARY_FLAGS = -O3 -Dkiss_fft_scalar=float

$(BUILD)/library-objects/%.o: $(LIBRARY_SOURCES)/%.c src/make/third-party/config.h
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -O1 -fPIC -w -DNDEBUG -Isrc/make/third-party -I$(LIBRARY_SOURCES)/flac/include \
		$(LIBRARY_FLAGS) $(FLAC_SWITCH) $(PLATFORM_FLAGS) -c $< -o $@

# On Linux, a library's calls of its own functions must not reach another copy in the process.
OWN_SYMBOLS = $(if $(filter Linux,$(SYSTEM)),-Wl$(comma)-Bsymbolic)
comma = ,
$(SNDFILE): $(SNDFILE_OBJECTS) $(FLAC_OBJECTS)
$(KISSFFT): $(KISSFFT_OBJECTS)
$(SNDFILE) $(KISSFFT):
	@mkdir -p $(@D)
	$(CC) -shared $(LDFLAGS) $(PLATFORM_FLAGS) $(PLATFORM_LDFLAGS) $(OWN_SYMBOLS) $^ -lm -o $@

$(BUNDLED)/licenses: src/make/third-party/README.txt
	@rm -rf $@ && mkdir -p $@
	cp $< $@
	cp $(LIBRARY_SOURCES)/libsndfile/COPYING $@/libsndfile-LGPL-2.1.txt
	$(foreach name,$(BUNDLED_NAMES),cp $(LIBRARY_SOURCES)/$(name)/debian/copyright $@/$(name).txt &&) :

BUNDLED_FILES = $(SNDFILE) $(KISSFFT) $(BUNDLED)/licenses
