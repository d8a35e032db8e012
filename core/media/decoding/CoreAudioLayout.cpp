#include "core/media/decoding/CoreAudioLayout.h"

#include "core/media/decoding/Binary.h"

#include <array>
#include <utility>

namespace sonomorph::decoding {
namespace {

constexpr auto layoutTags = std::to_array<std::pair<std::uint64_t, std::string_view>>({
    {104, "M S"},
    {108, "L R Lrs Rrs"},
    {109, "L R Ls Rs C"},
    {110, "L R Ls Rs C Cs"},
    {111, "L R Lrs Rrs C Cs Ls Rs"},
    {112, "L R Lrs Rrs Ltf Rtf Ltr Rtr"},
    {113, "L R C"},
    {114, "C L R"},
    {115, "L R C Cs"},
    {116, "C L R Cs"},
    {117, "L R C Ls Rs"},
    {118, "L R Ls Rs C"},
    {119, "L C R Ls Rs"},
    {120, "C L R Ls Rs"},
    {121, "L R C LFE Ls Rs"},
    {122, "L R Ls Rs C LFE"},
    {123, "L C R Ls Rs LFE"},
    {124, "C L R Ls Rs LFE"},
    {125, "L R C LFE Ls Rs Cs"},
    {126, "L R C LFE Ls Rs Lc Rc"},
    {127, "C Lc Rc L R Ls Rs LFE"},
    {128, "L R C LFE Ls Rs Lrs Rrs"},
    {129, "L R Ls Rs C LFE Lc Rc"},
    {130, "L R C LFE Ls Rs L R"},
    {131, "L R Cs"},
    {132, "L R Ls Rs"},
    {133, "L R LFE"},
    {134, "L R LFE Cs"},
    {135, "L R LFE Ls Rs"},
    {136, "L R C LFE"},
    {137, "L R C LFE Cs"},
    {138, "L R Ls Rs LFE"},
    {139, "L R Ls Rs C Cs"},
    {140, "L R Ls Rs C Lrs Rrs"},
    {141, "C L R Ls Rs Cs"},
    {142, "C L R Ls Rs Cs LFE"},
    {143, "C L R Ls Rs Lrs Rrs"},
    {144, "C L R Ls Rs Lrs Rrs Cs"},
    {148, "L R Ls Rs C Lc Rc"},
    {149, "C LFE"},
    {150, "L C R"},
    {151, "L C R Cs"},
    {152, "L C R LFE"},
    {153, "L R Cs LFE"},
    {154, "L C R Cs LFE"},
    {155, "L C R Ls Rs Cs"},
    {156, "L C R Ls Rs Lrs Rrs"},
    {157, "L C R Ls Rs LFE Cs"},
    {158, "L C R Ls Rs LFE Top"},
    {159, "L C R Ls Rs LFE Ctf"},
    {160, "L C R Ls Rs LFE Lrs Rrs"},
    {161, "L C R Ls Rs LFE Lc Rc"},
    {162, "L C R Lrs Rrs LFE Ls Rs"},
    {163, "L C R Ls Rs LFE Lw Rw"},
    {164, "L C R Ls Rs LFE Ltf Rtf"},
    {165, "L C R Ls Rs LFE Cs Top"},
    {166, "L C R Ls Rs LFE Cs Ctf"},
    {167, "L C R Ls Rs LFE Top Ctf"},
    {168, "C L R LFE"},
    {169, "C L R Cs LFE"},
    {170, "Lc Rc L R Ls Rs"},
    {171, "C L R Lrs Rrs Top"},
    {172, "C Cs L R Lrs Rrs"},
    {173, "Lc Rc L R Ls Rs LFE"},
    {174, "C L R Lrs Rrs Top LFE"},
    {175, "C Cs L R Lrs Rrs LFE"},
    {176, "Lc C Rc L R Ls Rs"},
    {177, "Lc C Rc L R Ls Rs LFE"},
    {178, "Lc Rc L R Ls Rs Lrs Rrs"},
    {179, "Lc C Rc L R Ls Cs Rs"},
    {180, "Lc Rc L R Ls Rs Lrs Rrs LFE"},
    {181, "Lc C Rc L R Ls Cs Rs LFE"},
    {182, "C L R Ls Rs LFE Cs"},
    {183, "C L R Ls Rs Lrs Rrs LFE"},
    {184, "C L R Ls Rs LFE Ltf Rtf"},
    {185, "L R Lrs Rrs"},
    {186, "L R C Lrs Rrs"},
    {187, "L R C LFE Lrs Rrs"},
    {188, "L R C LFE Cs Ls Rs"},
    {189, "L R C LFE Lrs Rrs Ls Rs"},
    {192, "L R C LFE Ls Rs Lrs Rrs Ltf Rtf Ltr Rtr"},
    {193, "L R C LFE Ls Rs Lrs Rrs Lw Rw Ltf Rtf Ltm Rtm Ltr Rtr"},
    {194, "L R C LFE Ls Rs Ltm Rtm"},
    {195, "L R C LFE Ls Rs Ltf Rtf Ltr Rtr"},
    {196, "L R C LFE Ls Rs Lrs Rrs Ltm Rtm"},
    {197, "L R Cs C"},
});

audio::ChannelLayout taggedLayout(std::uint64_t tag) {
    for (const auto& [number, names] : layoutTags) {
        if (number == tag) {
            return audio::namedLayout(names);
        }
    }
    return {};
}

audio::Channel labelledChannel(std::uint64_t label) {
    // Runs of consecutive labels, each with the number of its first label.
    constexpr auto runs = std::to_array<std::pair<std::uint64_t, std::string_view>>({
        {1, "L R C LFE Lrs Rrs Lc Rc Cs Ls Rs Top Ltf Ctf Rtf Ltr Ctr Rtr"},
        {33, "Lrs Rrs Lw Rw LFE L R"},
        {49, "Ltm - Rtm Ltr Ctr Rtr"},
        {200, "W X Y Z M S L R L R"},
        {301, "L R"},
    });
    for (const auto& [first, names] : runs) {
        if (const audio::ChannelLayout run = audio::namedLayout(names);
            label - first < run.channels.size()) {
            return run.channels[label - first];
        }
    }
    return audio::Channel::Track;
}

audio::ChannelLayout describedLayout(std::string_view bytes, int channels) {
    constexpr std::uint64_t descriptionBytes = 20;
    const std::uint64_t count = bigAt(bytes, 8, 4);
    audio::ChannelLayout layout{{}, audio::Ambisonics::Fuma};
    if (std::cmp_not_equal(count, channels) || bytes.size() < 12 + count * descriptionBytes) {
        return layout;
    }
    if (const std::uint64_t first = bigAt(bytes, 12, 4); first == 2U << 16U || first == 3U << 16U) {
        return audio::ambisonicLayout(
            first == 2U << 16U ? audio::Ambisonics::Sn3d : audio::Ambisonics::N3d, channels);
    }
    bool hasRearPair = false;
    for (std::uint64_t index = 0; index < count; ++index) {
        const std::uint64_t label = bigAt(bytes, 12 + index * descriptionBytes, 4);
        layout.channels.push_back(labelledChannel(label));
        hasRearPair = hasRearPair || label == 33;
    }
    // The plain surrounds, 5 and 6, stand at the sides when there is a pair behind them.
    for (std::uint64_t index = 0; index < count && hasRearPair; ++index) {
        if (const std::uint64_t label = bigAt(bytes, 12 + index * descriptionBytes, 4);
            label == 5 || label == 6) {
            layout.channels[index] = labelledChannel(label + 5);
        }
    }
    layout.ambisonics = layout.has(audio::Channel::W) ? layout.ambisonics : audio::Ambisonics::Sn3d;
    return layout;
}

} // namespace

std::optional<audio::ChannelLayout> coreAudioLayout(std::string_view bytes, int channels) {
    if (bytes.size() < 12) {
        return std::nullopt;
    }
    const std::uint64_t tag = bigAt(bytes, 0, 2);
    switch (tag) {
    case 1:
        return audio::maskLayout(bigAt(bytes, 4, 4), channels);
    case 107:
        return audio::ambisonicLayout(audio::Ambisonics::Fuma, channels);
    case 147:
        return audio::maskLayout(0, channels);
    case 190:
        return audio::ambisonicLayout(audio::Ambisonics::Sn3d, channels);
    case 191:
        return audio::ambisonicLayout(audio::Ambisonics::N3d, channels);
    default:
        const audio::ChannelLayout layout =
            tag == 0 ? describedLayout(bytes, channels) : taggedLayout(tag);
        return std::ssize(layout.channels) == channels ? std::optional(layout) : std::nullopt;
    }
}

audio::ChannelLayout alacLayout(int channels) {
    constexpr std::array<std::uint64_t, 6> tags{114, 116, 120, 124, 142, 127};
    const auto index = static_cast<std::size_t>(channels - 3);
    return index < tags.size() ? taggedLayout(tags[index]) : audio::usualLayout(channels);
}

} // namespace sonomorph::decoding
