#include "app/cli/live/PipedInput.h"

#include "core/base/system/StandardStreams.h"

#include <cstring>

namespace sonomorph::cli {

Result<std::span<const float>> PipedInput::read() {
    const std::optional<std::size_t> size =
        system::readInput(std::span(bytes_).subspan(held_), std::chrono::milliseconds(100));
    hasEnded_ = !size;
    held_ += size.value_or(0);
    const std::size_t count = held_ / sizeof(float);
    const std::size_t used = count * sizeof(float);
    std::memcpy(samples_.data(), bytes_.data(), used);
    held_ -= used;
    std::memmove(bytes_.data(), bytes_.data() + used, held_);
    return std::span<const float>(samples_.data(), count);
}

} // namespace sonomorph::cli
