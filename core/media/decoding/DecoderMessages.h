#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>

// What passes between a decoder process and its parent, which are of one build. The parent asks,
// and each request gets one reply. Both begin with a head, and the rest of the message is its body.

namespace sonomorph::decoding {

enum class DecoderTask : std::uint64_t {
    Open,        ///< the body is the sound's path and those of its split files, with zeros between
    Read,        ///< `number` frames, as floats
    ReadExactly, ///< as doubles
    Seek,        ///< to the frame `number`
    Warn,        ///< the reply's body is the source's warning
    Close,       ///< so that a drive can be taken out; it alone gets no reply
};

struct DecoderRequest {
    DecoderTask task{};
    std::int64_t number = 0;
};

/// The body of a failure is its reason. That of an opened sound is its channels, one byte each, and
/// then the name of its format.
struct DecoderReply {
    std::int32_t hasFailed = 0;
    std::int32_t sampleRateHz = 0;
    std::int32_t channels = 0;
    std::int32_t bitDepth = 0;
    std::int32_t isFloat = 0;
    std::int32_t ambisonics = 0;
};

template <class Head>
    requires std::has_unique_object_representations_v<Head>
std::string_view bytesOfHead(const Head& head) {
    return {reinterpret_cast<const char*>(&head), sizeof head};
}

/// Leaves the body in `message`; none if it is too short.
template <class Head>
std::optional<Head> takeHead(std::string_view& message) {
    Head head;
    if (message.copy(reinterpret_cast<char*>(&head), sizeof head) != sizeof head) {
        return std::nullopt;
    }
    message.remove_prefix(sizeof head);
    return head;
}

} // namespace sonomorph::decoding
