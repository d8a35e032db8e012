#include "core/dsp/RootsOfUnity.h"

#include <cmath>
#include <map>
#include <mutex>
#include <numbers>

namespace sonomorph::dsp {

const RootsOfUnity& rootsOfUnity(std::size_t size) {
    static std::mutex making;
    // Never destroyed, as other threads may still be transforming when the program ends.
    static auto* const known = new std::map<std::size_t, RootsOfUnity>;
    const std::scoped_lock lock(making);
    RootsOfUnity& roots = (*known)[size];
    for (std::size_t step = roots.real.size(); step <= size / 2; ++step) {
        const double angle =
            2 * std::numbers::pi * static_cast<double>(step) / static_cast<double>(size);
        roots.real.push_back(static_cast<float>(std::cos(angle)));
        roots.imaginary.push_back(static_cast<float>(-std::sin(angle)));
    }
    return roots;
}

} // namespace sonomorph::dsp
