#include "ui/audio/Clip.h"

#include "core/audio/Resampler.h"
#include "core/decoding/OpenAudio.h"
#include "core/decoding/WavWriter.h"

#include <iomanip>
#include <optional>
#include <sstream>

namespace sonomorph::ui {
namespace {

constexpr std::size_t maxStemBytes = 190;

/// "door 1.25-2.00s reversed +3st.wav"
std::string clipName(const Passage& passage) {
    const std::string stem = passage.path.stem().string();
    // Leaves room for the rest within a file name, without cutting a UTF-8 character in two.
    std::size_t size = std::min(stem.size(), maxStemBytes);
    while (size > 0 && (static_cast<unsigned char>(stem[size]) & 0xC0U) == 0x80U) {
        --size;
    }
    std::ostringstream name;
    name.imbue(std::locale::classic());
    name << stem.substr(0, size);
    if (passage.span.startS > 0 || passage.span.endS < passage.fileDurationS) {
        name << ' ' << std::fixed << std::setprecision(2) << passage.span.startS << '-'
             << passage.span.endS << 's';
    }
    if (passage.reversed) {
        name << " reversed";
    }
    if (passage.semitones != 0) {
        name << ' ' << std::defaultfloat << std::setprecision(4) << std::showpos
             << passage.semitones << "st";
    }
    return name.str() + ".wav";
}

} // namespace

Result<std::filesystem::path> renderClip(const Passage& passage, const std::string& description,
                                         const std::filesystem::path& folder,
                                         const std::stop_token& stop) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(passage.path);
    if (!source) {
        return source.failure();
    }
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        return Failure{"cannot make the folder " + folder.string() + ": " + error.message()};
    }
    const audio::AudioFormat& format = (*source)->format();
    Result<decoding::WavWriter> writer =
        decoding::WavWriter::create(folder / clipName(passage), format, description);
    if (!writer) {
        return writer.failure();
    }
    std::optional<audio::Resampler> resampler;
    if (passage.semitones != 0) {
        resampler.emplace(format.sampleRateHz * passage.speed(), format.sampleRateHz,
                          format.channels);
    }
    PassageReader reader(**source, passage.span, passage.reversed);
    for (std::span<const float> block = reader.next(); !block.empty(); block = reader.next()) {
        if (stop.stop_requested()) {
            return Failure{"it was cancelled"};
        }
        if (!writer->write(resampler ? resampler->push(block) : block)) {
            return writer->finish();
        }
    }
    if (resampler) {
        writer->write(resampler->finish());
    }
    return writer->finish();
}

} // namespace sonomorph::ui
