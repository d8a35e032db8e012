#include "tests/support/SoundFiles.h"

#include "core/media/decoding/OpenAudio.h"

#include <QProcess>
#include <QStandardPaths>

#include <cmath>

namespace sonomorph::testing {

std::string chunk(const std::string& id, const std::string& body, std::endian order) {
    return id + decoding::toBytes(body.size(), 4, order) + body + std::string(body.size() % 2, 0);
}

std::string waveFormat(int channels, int sampleRateHz, int bits, int codec) {
    const int frameBytes = channels * ((bits + 7) / 8);
    return chunk("fmt ", decoding::toBytes(codec, 2) + decoding::toBytes(channels, 2) +
                             decoding::toBytes(sampleRateHz, 4) +
                             decoding::toBytes(std::uint64_t(sampleRateHz) * frameBytes, 4) +
                             decoding::toBytes(frameBytes, 2) + decoding::toBytes(bits, 2));
}

std::string wave(const std::string& chunks) {
    return "RIFF" + decoding::toBytes(4 + chunks.size(), 4) + "WAVE" + chunks;
}

std::string pcm16(const Samples& samples, std::endian order) {
    std::string bytes;
    for (const float sample : samples) {
        bytes += decoding::toBytes(std::lround(sample * 32768), 2, order);
    }
    return bytes;
}

bool hasFfmpeg() {
    return !QStandardPaths::findExecutable("ffmpeg").isEmpty();
}

bool runFfmpeg(const std::filesystem::path& folder, const std::filesystem::path& input,
               const std::vector<std::string>& outputs) {
    QStringList arguments{"-nostdin", "-v", "error", "-i", input.string().c_str()};
    for (const std::string& output : outputs) {
        arguments += QString::fromStdString(output).split(' ', Qt::SkipEmptyParts);
    }
    QProcess process;
    process.setWorkingDirectory(folder.string().c_str());
    process.setProcessChannelMode(QProcess::ForwardedErrorChannel);
    process.start("ffmpeg", arguments);
    return process.waitForFinished(-1) && process.exitCode() == 0;
}

Decoded decode(const std::filesystem::path& path) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(path);
    if (!source) {
        return {source.failure().reason};
    }
    return {{}, (*source)->format(), readFrames(**source), (*source)->warning()};
}

Samples readFrames(audio::AudioSource& source, size_t mostFrames) {
    const size_t channels = source.format().channels;
    Samples samples;
    while (mostFrames > 0) {
        Samples block(std::min<size_t>(mostFrames, 1999) * channels);
        const size_t frames = source.read(block);
        if (frames == 0) {
            break;
        }
        samples.insert(samples.end(), block.data(), block.data() + frames * channels);
        mostFrames -= frames;
    }
    return samples;
}

} // namespace sonomorph::testing
