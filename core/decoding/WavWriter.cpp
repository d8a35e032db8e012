#include "core/decoding/WavWriter.h"

#include "core/decoding/Binary.h"
#include "core/text/Encoding.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cerrno>
#include <cmath>
#include <system_error>

namespace sonomorph::decoding {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t largestRiffSize = 0xFFFFFFFF;

std::string chunk(std::string_view id, const std::string& body) {
    return std::string(id) + toBytes(body.size(), 4) + body + std::string(body.size() % 2, 0);
}

audio::AudioFormat storable(audio::AudioFormat format) {
    if (format.isFloat) {
        format.bitDepth = format.bitDepth == 64 ? 64 : 32;
    } else {
        format.bitDepth = format.bitDepth == 0 ? 24 : std::min((format.bitDepth + 7) / 8 * 8, 32);
    }
    return format;
}

std::uint64_t frameBytesOf(const audio::AudioFormat& format) {
    return static_cast<std::uint64_t>(format.channels * format.bitDepth / 8);
}

std::string formatChunk(const audio::AudioFormat& format) {
    const auto rate = static_cast<std::uint64_t>(format.sampleRateHz);
    const std::string depth = toBytes(static_cast<std::uint64_t>(format.bitDepth), 2);
    const std::string codec = toBytes(format.isFloat ? 3 : 1, 2);
    const std::string layout = toBytes(static_cast<std::uint64_t>(format.channels), 2) +
                               toBytes(rate, 4) + toBytes(rate * frameBytesOf(format), 4) +
                               toBytes(frameBytesOf(format), 2) + depth;
    if (format.channels <= 2) {
        return chunk("fmt ", codec + layout + (format.isFloat ? toBytes(0, 2) : ""));
    }
    constexpr std::string_view restOfGuid = "\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"sv;
    return chunk("fmt ", toBytes(0xFFFE, 2) + layout + toBytes(22, 2) + depth + toBytes(0, 4) +
                             codec + std::string(restOfGuid));
}

std::string descriptionChunks(const std::string& description) {
    std::size_t length = std::min<std::size_t>(description.size(), 256);
    while ((static_cast<unsigned char>(description[length]) & 0xC0U) == 0x80) {
        --length; // back to the start of a character
    }
    std::string bext = description.substr(0, length);
    bext.resize(256);
    bext += "Sonomorph";
    bext.resize(602);
    return chunk("bext", bext) +
           (description.empty() ? "" : chunk("LIST", "INFO" + chunk("ICMT", description + '\0')));
}

std::uint64_t encoded(float sample, const audio::AudioFormat& format) {
    const double value = std::isfinite(sample) ? sample : 0;
    if (format.isFloat) {
        return format.bitDepth == 64 ? std::bit_cast<std::uint64_t>(value)
                                     : std::bit_cast<std::uint32_t>(static_cast<float>(value));
    }
    const auto fullScale = static_cast<double>(1LL << (format.bitDepth - 1));
    const std::int64_t whole =
        std::llrint(std::clamp(value * fullScale, -fullScale, fullScale - 1));
    return static_cast<std::uint64_t>(format.bitDepth == 8 ? whole + 128 : whole);
}

Failure writeFailure(const std::filesystem::path& path, int error) {
    return {"cannot write " + text::repairUtf8(path.string()) + ": " +
            std::generic_category().message(error)};
}

} // namespace

Result<WavWriter> WavWriter::create(const std::filesystem::path& path,
                                    const audio::AudioFormat& format,
                                    std::string_view description) {
    assert(format.sampleRateHz > 0 && format.channels > 0);
    std::filesystem::path candidate = path;
    for (int number = 2;; ++number) {
        if (std::FILE* file = std::fopen(candidate.c_str(), "wbxe")) {
            return WavWriter(file, candidate, storable(format), description);
        }
        if (errno != EEXIST) {
            return writeFailure(candidate, errno);
        }
        candidate.replace_filename(path.stem().string() + ' ' + std::to_string(number) +
                                   path.extension().string());
    }
}

WavWriter::WavWriter(std::FILE* file, std::filesystem::path path, audio::AudioFormat format,
                     std::string_view description)
    : file_(file, Discard{std::move(path)}), format_(std::move(format)),
      description_(text::repairUtf8(description)) {
    put(header());
}

bool WavWriter::write(std::span<const float> interleaved) {
    assert(interleaved.size() % static_cast<std::size_t>(format_.channels) == 0);
    std::string bytes;
    for (const float sample : interleaved) {
        bytes += toBytes(encoded(sample, format_), static_cast<std::size_t>(format_.bitDepth / 8));
    }
    dataBytes_ += bytes.size();
    return put(bytes);
}

Result<std::filesystem::path> WavWriter::finish() {
    const std::filesystem::path path = file_.get_deleter().path;
    const bool isWritten = put(std::string(dataBytes_ % 2, 0)) &&
                           std::fseek(file_.get(), 0, SEEK_SET) == 0 && put(header());
    if (isWritten && std::fclose(file_.release()) == 0) {
        return path;
    }
    const Failure failure = writeFailure(path, error_ != 0 ? error_ : errno);
    file_.get_deleter()(file_.release());
    return failure;
}

std::string WavWriter::header() const {
    const std::uint64_t frames = dataBytes_ / frameBytesOf(format_);
    const std::string chunks =
        formatChunk(format_) +
        (format_.isFloat ? chunk("fact", toBytes(std::min(frames, largestRiffSize), 4)) : "") +
        descriptionChunks(description_) + "data";
    // The JUNK chunk keeps room for the 64-bit sizes.
    const std::string room = chunk("JUNK", std::string(28, 0));
    const std::uint64_t size = 4 + room.size() + chunks.size() + 4 + dataBytes_ + dataBytes_ % 2;
    if (size < largestRiffSize) {
        return "RIFF" + toBytes(size, 4) + "WAVE" + room + chunks + toBytes(dataBytes_, 4);
    }
    const std::string unknown = toBytes(largestRiffSize, 4);
    return "RF64" + unknown + "WAVE" +
           chunk("ds64",
                 toBytes(size, 8) + toBytes(dataBytes_, 8) + toBytes(frames, 8) + toBytes(0, 4)) +
           chunks + unknown;
}

bool WavWriter::put(std::string_view bytes) {
    if (error_ == 0 && std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
        error_ = errno;
    }
    return error_ == 0;
}

void WavWriter::Discard::operator()(std::FILE* file) const {
    if (file != nullptr) {
        std::fclose(file);
    }
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
}

} // namespace sonomorph::decoding
