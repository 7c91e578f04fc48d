#include "analysis/source.h"

#include "base/maths.h"

#include <string.h>

/* Lets through floats on the scale of 16-bit integers, which some programs write. */
#define MAX_SAMPLE 1e5F

static bool set_length(st_task *task, st_source *source, double frames, double rate_hz)
{
    if (rate_hz < ST_MIN_RECORDING_RATE_HZ || rate_hz > ST_MAX_RECORDING_RATE_HZ)
        return st_task_fail(task, "its sample rate of %g Hz is outside %d to %d Hz", rate_hz,
                            ST_MIN_RECORDING_RATE_HZ, ST_MAX_RECORDING_RATE_HZ);
    const double seconds = frames / rate_hz;
    if (frames < 1)
        return st_task_fail(task, "it is empty");
    if (seconds < ST_MIN_RECORDING_S)
        return st_task_fail(task, "it is too short: %.3g ms, and a strike needs %g ms",
                            1000 * seconds, 1000 * ST_MIN_RECORDING_S);
    if (seconds > ST_MAX_RECORDING_S)
        return st_task_fail(task, "it is too long: %.1f s, and the limit is ten minutes", seconds);
    source->frames = (int)frames;
    source->rate_hz = rate_hz;
    return true;
}

/* libsndfile reads through these, since on Windows it may not share our C library's files. */
static sf_count_t stream_tell(void *stream)
{
    return ftell(stream);
}

static sf_count_t stream_seek(sf_count_t offset, int whence, void *stream)
{
    return fseek(stream, (long)offset, whence) == 0 ? stream_tell(stream) : -1;
}

static sf_count_t stream_length(void *stream)
{
    const sf_count_t position = stream_tell(stream);
    const sf_count_t length = stream_seek(0, SEEK_END, stream);
    stream_seek(position, SEEK_SET, stream);
    return length;
}

static sf_count_t stream_read(void *bytes, sf_count_t count, void *stream)
{
    return (sf_count_t)fread(bytes, 1, (size_t)count, stream);
}

/* Names the formats that phones and players write and libsndfile lacks, by their first bytes. */
static bool refuse_format(st_task *task, FILE *stream)
{
    static const struct {
        const char *name;
        int at;
        const char *mark;
    } unread[] = {{"an MP4 file (m4a)", 4, "ftyp"},       {"an AAC file", 0, "\xFF\xF1"},
                  {"an AAC file", 0, "\xFF\xF9"},         {"a WMA file", 0, "\x30\x26\xB2\x75"},
                  {"a WebM file", 0, "\x1A\x45\xDF\xA3"}, {"a WavPack file", 0, "wvpk"}};
    char start[8] = {0};
    if (fseek(stream, 0, SEEK_SET) == 0 && fread(start, sizeof start, 1, stream) == 1)
        for (int i = 0; i < ST_COUNT_OF(unread); i++)
            if (memcmp(start + unread[i].at, unread[i].mark, strlen(unread[i].mark)) == 0)
                return st_task_fail(task,
                                    "it is %s, which libsndfile cannot read: convert it to WAV or "
                                    "FLAC, for instance with ffmpeg or Audacity",
                                    unread[i].name);
    return st_task_fail(task, "it is not an audio file that libsndfile can read: convert it to "
                              "WAV, AIFF or FLAC");
}

bool st_source_open(st_task *task, st_source *source, FILE *stream)
{
    source->stream = stream;
    if (!stream)
        return st_task_fail(task, "no such file, or it may not be read");
    if (stream_length(stream) == 0)
        return st_task_fail(task, "it is empty");
    if (!st_load_sndfile(task, &source->library))
        return false;
    SF_VIRTUAL_IO access = {stream_length, stream_seek, stream_read, NULL, stream_tell};
    SF_INFO info = {0};
    source->file = source->library.open(&access, SFM_READ, &info, stream);
    if (!source->file)
        return refuse_format(task, stream);
    source->channels = info.channels;
    if (info.frames == SF_COUNT_MAX) /* a stream that does not state its length */
        info.frames = (sf_count_t)ST_MAX_RECORDING_S * info.samplerate;
    return set_length(task, source, (double)info.frames, info.samplerate);
}

bool st_source_reserve(st_task *task, st_source *source, int frames, double rate_hz)
{
    if (!set_length(task, source, frames, rate_hz))
        return false;
    source->channels = 1;
    source->samples = st_task_alloc(task, frames, sizeof *source->samples);
    return source->samples != NULL;
}

bool st_source_trim(st_task *task, st_source *source, int first, int end)
{
    const int frames = (end > 0 ? st_min_int(end, source->frames) : source->frames) - first;
    source->first = first;
    return set_length(task, source, frames, source->rate_hz) &&
           (first == 0 || st_source_seek(task, source, 0));
}

void st_source_close(st_source *source)
{
    if (source->file)
        source->library.close(source->file);
    if (source->stream)
        fclose(source->stream);
    *source = (st_source){0};
}

bool st_source_seek(st_task *task, st_source *source, int frame)
{
    const sf_count_t in_file = (sf_count_t)source->first + frame;
    if (source->file && source->library.seek(source->file, in_file, SEEK_SET) != in_file)
        return st_task_fail(task, "it is damaged: libsndfile cannot go back in it");
    source->position = frame;
    return true;
}

int st_source_read(st_task *task, st_source *source, float *samples, int frames)
{
    frames = st_min_int(frames, source->frames - source->position);
    if (frames <= 0 || !st_task_goes_on(task))
        return 0;
    if (source->file)
        frames = st_max_int(0, (int)source->library.read(source->file, samples, frames));
    else
        memcpy(samples, source->samples + source->position, frames * sizeof *samples);
    source->position += frames;
    for (int i = 0; i < frames * source->channels; i++)
        if (!(fabsf(samples[i]) <= MAX_SAMPLE))
            return st_task_fail(task, "it has samples that are not finite, or beyond %g",
                                (double)MAX_SAMPLE);
    return frames;
}
