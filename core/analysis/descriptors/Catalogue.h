#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace sonomorph::descriptors {

enum class Scope {
    Frame,  ///< one value every hop, summarised for the sound
    Global, ///< one value for the sound
};

/// The statistics of a frame descriptor, in stored order. Only some have the last two.
inline constexpr std::array<std::string_view, 5> statisticNames{"mean", "variance", "derivative",
                                                                "median", "range"};

struct Descriptor {
    std::string name;
    Scope scope = Scope::Frame;
    std::string_view unit; ///< empty for a pure number
    std::string_view source;
    std::string meaning;
    std::string_view departure; ///< how it differs from the source as printed; empty if it does not
    std::string_view xmlTag;    ///< from section 11 of Peeters 2004; empty if it has none
    bool hasQuantiles = false;  ///< whether its median and quantile range are kept
    std::size_t slot = 0;       ///< its index in `FrameRow` or `GlobalRow`

    std::size_t statisticCount() const { return hasQuantiles ? 5 : 3; }
};

/// Every descriptor, with one entry per value, in the order of the reference page.
std::span<const Descriptor> catalogue();

/// The entry of that name, or null.
const Descriptor* findDescriptor(std::string_view name);

/// One stored number of a sound: a global descriptor, or a statistic of a frame descriptor.
struct SummaryKey {
    std::string name; ///< "log_attack_time", "f0_hz.mean"
    const Descriptor* descriptor = nullptr;
    std::string_view statistic; ///< one of `statisticNames`; empty for a global descriptor
};

/// The names of `Analysis::descriptors`, in order.
std::span<const SummaryKey> summaryKeys();

/// The place of a name in `summaryKeys()`.
std::optional<std::size_t> findSummaryKey(std::string_view name);

} // namespace sonomorph::descriptors
