// What a scan costs beside the floor, how that grows with cores, length and number of files, and
// how much it reads.

#include "core/analysis/descriptors/Timing.h"
#include "core/base/AlignedVector.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"
#include "db/scan/workers/AnalysisPool.h"
#include "tests/benchmarks/Measuring.h"

#include <fftw3.h>
#include <sndfile.h>

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::descriptors;
using namespace sonomorph::dsp;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Decodes, windows and takes a 4096-point magnitude spectrum every 20 ms, with vector loops.
/// Returns the processor time, the lesser of two runs.
double floorS(const fs::path& folder) {
    const std::vector<float> window = hannWindow(frameSamples);
    AlignedVector<float> frame(4096);
    AlignedVector<std::complex<float>> bins(2049);
    fftwf_plan plan = fftwf_plan_dft_r2c_1d(
        4096, frame.data(), reinterpret_cast<fftwf_complex*>(bins.data()), FFTW_ESTIMATE);
    Samples amplitudes(bins.size());
    Samples samples;
    double least = INFINITY;
    for (int run = 0; run < 2; ++run) {
        const std::clock_t start = std::clock();
        for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
            SF_INFO info{};
            SNDFILE* file = sf_open(entry.path().c_str(), SFM_READ, &info);
            samples.assign(info.frames * info.channels + frameSamples, 0);
            sf_readf_float(file, samples.data(), info.frames);
            sf_close(file);
            for (sf_count_t first = 0; first < info.frames; first += info.samplerate / 50) {
                multiply(window, std::span(samples).subspan(first * info.channels), frame);
                fftwf_execute(plan);
                magnitudes(bins, 1, amplitudes);
            }
        }
        least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC);
    }
    fftwf_destroy_plan(plan);
    return least;
}

/// A format that designers own, at 24 bits.
struct StudioFormat {
    const char* name;
    int rateHz;
    int channels;
};
constexpr std::array<StudioFormat, 4> studioFormats{{{"96 kHz, 24 bits, stereo", 96000, 2},
                                                     {"96 kHz, 24 bits, 5.1", 96000, 6},
                                                     {"192 kHz, 24 bits, stereo", 192000, 2},
                                                     {"192 kHz, 24 bits, 5.1", 192000, 6}}};

class Material {
public:
    fs::path operator/(const char* name) const { return scratch_ / name; }

    Material() {
        size_t count = 0;
        for (const fs::path& path : referenceSounds("esc10")) {
            const Samples samples = MonoReader(**openAudio(path)).rest();
            const std::string name = std::to_string(count) + ".wav";
            writeSound(scratch_ / "clips" / name, samples);
            if (count % 10 == 0) {
                writeSound(scratch_ / "tenth" / name, samples);
                for (const StudioFormat& format : studioFormats) {
                    write24Bits(scratch_ / format.name / name, samples, format);
                }
            }
            for (size_t piece = 0; piece < 5; ++piece) {
                const auto first = samples.begin() + std::ptrdiff_t(piece * rateHz / 5);
                writeSound(scratch_ / "short" / (std::to_string(piece) + "-" + name),
                           {first, first + rateHz / 5});
            }
            ++count;
        }
        join("joined", count, 1);
        join("six minutes", 72, 10);
        join("hour", 720, 1);
    }

    /// A first scan of one of the folders, the quickest of some runs.
    Cost scan(const char* folder, int jobs, int runs = 3) const {
        Cost best{INFINITY, INFINITY};
        for (int run = 0; run < runs; ++run) {
            const ScratchFolder place;
            const Cost cost =
                costOf({programPath("sonomorph-cli"), "scan", scratch_ / folder, "--jobs",
                        std::to_string(jobs), "--library", place / "library.db"});
            best = {std::min(best.wallS, cost.wallS), std::min(best.processorS, cost.processorS),
                    std::max(best.peakMb, cost.peakMb)};
        }
        return best;
    }

private:
    static SNDFILE* create(const fs::path& path, SF_INFO info) {
        fs::create_directories(path.parent_path());
        return sf_open(path.c_str(), SFM_WRITE, &info);
    }

    /// The channels are the sound and its reverse in turns, each pair a little later.
    static void write24Bits(const fs::path& path, const Samples& mono, const StudioFormat& format) {
        std::vector<Samples> channels;
        for (Samples samples = resampled(mono, format.rateHz);
             std::ssize(channels) < format.channels;
             std::ranges::rotate(samples, samples.end() - format.rateHz / 100)) {
            channels.push_back(samples);
            channels.push_back(reversed(samples));
        }
        const Samples all = interleaved(channels);
        SNDFILE* file =
            create(path, {0, format.rateHz, format.channels, SF_FORMAT_WAV | SF_FORMAT_PCM_24});
        sf_command(file, SFC_SET_CLIPPING, nullptr, SF_TRUE);
        sf_write_float(file, all.data(), std::ssize(all));
        sf_close(file);
    }

    void join(const char* folder, size_t clips, size_t stride) const {
        SNDFILE* file =
            create(scratch_ / folder / "all.wav", {0, rateHz, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_16});
        for (size_t clip = 0; clip < clips; ++clip) {
            const fs::path path =
                scratch_ / "clips" / (std::to_string(clip * stride % 400) + ".wav");
            const Samples samples = MonoReader(**openAudio(path)).rest();
            sf_write_float(file, samples.data(), std::ssize(samples));
        }
        sf_close(file);
    }

    ScratchFolder scratch_;
};

/// The least of each of two times. They are taken in turns, since the machine's speed drifts.
std::pair<double, double> inTurns(const std::function<double()>& first,
                                  const std::function<double()>& second) {
    std::pair<double, double> least{INFINITY, INFINITY};
    for (int turn = 0; turn < 7; ++turn) {
        least = {std::min(least.first, first()), std::min(least.second, second())};
    }
    return least;
}

void compareWithFloor(const Material& material) {
    std::printf("%-44s %9s %9s %7s\n", "Processor time", "seconds", "floor", "ratio");
    const auto print = [](const std::string& what, double seconds, double floor) {
        std::printf("%-44s %9.2f %9.2f %7.1f\n", what.c_str(), seconds, floor, seconds / floor);
    };
    const auto compare = [&](const std::string& what, const char* folder) {
        const auto [seconds, floor] =
            inTurns([&] { return material.scan(folder, 1, 1).processorS; },
                    [&] { return floorS(material / folder); });
        print("scan, " + what, seconds, floor);
    };
    const auto gainOfTwoJobs = [&](const char* folder) {
        const auto [one, two] = inTurns([&] { return material.scan(folder, 1, 1).wallS; },
                                        [&] { return material.scan(folder, 2, 1).wallS; });
        return one / two;
    };
    compare("400 clips of 5 s, 16 bits", "clips");
    for (const StudioFormat& format : studioFormats) {
        compare("40 clips at " + std::string(format.name), format.name);
    }
    compare("2,000 files of 200 ms", "short");
    compare("the 400 clips as one file", "joined");
    print("aubiomfcc, that file",
          costOf({"aubiomfcc", "-B", "4096", "-H", "882", "-i", material / "joined" / "all.wav"})
              .processorS,
          floorS(material / "joined"));

    std::printf("\nTwo jobs are %.2f times as fast as one\n", gainOfTwoJobs("clips"));
    std::printf("On the one file they are %.2f times as fast\n", gainOfTwoJobs("joined"));
    const Cost one = material.scan("clips", 1);
    const Cost hour = material.scan("hour", 1, 1);
    std::printf("Ten times the files take %.1f times as long\n",
                one.processorS / material.scan("tenth", 1).processorS);
    std::printf("An hour takes %.1f times as long as six minutes, in %.0f MB\n",
                hour.processorS / material.scan("six minutes", 1).processorS, hour.peakMb);
}

/// The bytes that a process with its ended children, or a thread, has asked the system for.
double bytesRead(const char* who) {
    std::ifstream counts(fs::path("/proc") / who / "io");
    std::string name;
    double bytes = 0;
    counts >> name >> bytes;
    return bytes;
}

/// What a scan's worker reads for each byte of a folder's files. Loading the program counts too.
double readsPerByte(const fs::path& folder) {
    const std::vector<fs::path> files(fs::directory_iterator(folder), {});
    double bytes = 0;
    for (const fs::path& file : files) {
        bytes += double(fs::file_size(file));
    }
    const auto readByWorkers = [] { return bytesRead("self") - bytesRead("thread-self"); };
    const double before = readByWorkers();
    db::analyseInWorkers(
        files.size(),
        [&](size_t file) { return db::AnalysisJob{.path = files[file], .hashBytes = true}; },
        [](size_t /*file*/, const db::JobResult& result) {
            if (!result.fileHash) {
                throw std::runtime_error("a file was not analysed");
            }
        },
        {.jobs = 1});
    return (readByWorkers() - before) / bytes;
}

void compareReadsWithSizes(const Material& material) {
    const Samples all = MonoReader(**openAudio(material / "six minutes" / "all.wav")).rest();
    std::printf("\n%-44s %9s %9s\n", "Bytes read for each byte of the files", "5 s", "6 min");
    for (const std::string ending : {".wav", ".flac", ".ogg", ".mp3"}) {
        const ScratchFolder scratch;
        writeSound(scratch / "long" / ("all" + ending), all);
        for (auto first = all.begin(); all.end() - first >= 5 * rateHz; first += 5 * rateHz) {
            writeSound(scratch / "short" / (std::to_string(first - all.begin()) + ending),
                       {first, first + 5 * rateHz});
        }
        std::printf("%-44s %9.2f %9.2f\n", ending.c_str(), readsPerByte(scratch / "short"),
                    readsPerByte(scratch / "long"));
    }
    std::printf("\n");
}

void compareWithFind() {
    const ScratchFolder scratch;
    const std::string bytes = readFile(writeSound(scratch / "model.wav", silence(0.002)));
    for (int file = 0; file < 100'000; ++file) {
        writeFile(scratch / "sounds" / std::to_string(file / 100) /
                      ("take " + std::to_string(file) + ".wav"),
                  bytes);
    }
    const std::vector<std::string> scan{programPath("sonomorph-cli"), "scan", scratch / "sounds",
                                        "--library", scratch / "library.db"};
    costOf(scan);
    const double scanMs = medianMs(5, [&](size_t) { costOf(scan); });
    const double findMs = medianMs(5, [&](size_t) {
        costOf({"find", scratch / "sounds", "-type", "f", "-printf", "%s %T@\n"});
    });
    std::printf("A rescan of 100,000 files takes %.0f ms, %.1f times as long as find\n", scanMs,
                scanMs / findMs);
}

} // namespace

int main() {
    return runBenchmark([] {
        const Material material;
        compareWithFloor(material);
        compareReadsWithSizes(material);
        compareWithFind();
    });
}
