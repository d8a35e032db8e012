#include "core/decoding/OpenAudio.h"

#include <sndfile.h>

#include <cmath>
#include <mutex>

namespace sonomorph {
namespace {

class SndfileSource final : public AudioSource {
public:
    SndfileSource(SNDFILE* file, const SF_INFO& info) : file_(file, sf_close) {
        SF_FORMAT_INFO container{info.format & SF_FORMAT_TYPEMASK, nullptr, nullptr};
        sf_command(nullptr, SFC_GET_FORMAT_INFO, &container, sizeof container);
        format_ = {info.samplerate, info.channels, 0, false,
                   container.name != nullptr ? container.name : ""};
    }

    const AudioFormat& format() const override { return format_; }

    std::size_t read(std::span<float> interleaved) override {
        const sf_count_t room = std::ssize(interleaved) / format_.channels;
        const sf_count_t frames = sf_readf_float(file_.get(), interleaved.data(), room);
        for (float& sample : interleaved.first(static_cast<size_t>(frames * format_.channels))) {
            sample = std::isfinite(sample) ? sample : 0.0F;
        }
        return static_cast<std::size_t>(frames);
    }

    void seek(std::int64_t frame) override {
        if (sf_seek(file_.get(), frame, SEEK_SET) < 0) {
            sf_seek(file_.get(), 0, SEEK_END);
        }
    }

private:
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_;
    AudioFormat format_;
};

} // namespace

Result<std::unique_ptr<AudioSource>> openAudio(const std::filesystem::path& path) {
    // libsndfile keeps the error of a failed open in a global.
    static std::mutex opening;
    const std::lock_guard<std::mutex> lock(opening);
    SF_INFO info{};
    SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
    if (file == nullptr) {
        return Failure{sf_strerror(nullptr)};
    }
    return std::unique_ptr<AudioSource>(std::make_unique<SndfileSource>(file, info));
}

} // namespace sonomorph
