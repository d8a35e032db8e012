#include "core/signal/audio/AudioSource.h"

#include <algorithm>
#include <vector>

namespace sonomorph::audio {

std::size_t AudioSource::readExactly(std::span<double> interleaved) {
    std::vector<float> narrow(interleaved.size());
    const std::size_t frames = read(narrow);
    std::copy_n(narrow.begin(), frames * static_cast<std::size_t>(format().channels),
                interleaved.begin());
    return frames;
}

} // namespace sonomorph::audio
