#include "core/signal/audio/ChannelLayout.h"

#include <algorithm>
#include <array>

namespace sonomorph::audio {
namespace {

struct ChannelFacts {
    std::string_view name;
    int side = 0;
};

constexpr auto channelFacts = std::to_array<ChannelFacts>(
    {{"L", -1}, {"R", 1},   {"C"},      {"LFE"},   {"Lrs", -1}, {"Rrs", 1}, {"Lc", -1}, {"Rc", 1},
     {"Cs"},    {"Ls", -1}, {"Rs", 1},  {"Top"},   {"Ltf", -1}, {"Ctf"},    {"Rtf", 1}, {"Ltr", -1},
     {"Ctr"},   {"Rtr", 1}, {"Lw", -1}, {"Rw", 1}, {"Ltm", -1}, {"Rtm", 1}, {"M"},      {"S"},
     {"W"},     {"X"},      {"Y"},      {"Z"},     {""},        {""}});
static_assert(channelFacts.size() == static_cast<std::size_t>(Channel::Track) + 1);

ChannelLayout filledUp(ChannelLayout layout, int channels, Channel filler = Channel::Track) {
    layout.channels.resize(static_cast<std::size_t>(std::max(channels, 0)), filler);
    return layout;
}

} // namespace

bool ChannelLayout::has(Channel channel) const {
    return std::ranges::find(channels, channel) != channels.end();
}

ChannelLayout usualLayout(int channels) {
    const bool isAmbiguous = channels == 3 || channels == 4 || channels == 7;
    return isAmbiguous ? filledUp({}, channels) : surroundLayout(channels);
}

ChannelLayout surroundLayout(int channels) {
    constexpr std::array<std::uint64_t, 9> masks{0,     0x4,   0x3,   0x7,  0x33,
                                                 0x607, 0x60F, 0x70F, 0x63F};
    const auto count = static_cast<std::size_t>(channels);
    return maskLayout(count < masks.size() ? masks[count] : 0, channels);
}

ChannelLayout maskLayout(std::uint64_t mask, int channels) {
    ChannelLayout layout;
    for (unsigned bit = 0; bit <= static_cast<unsigned>(Channel::TopBackRight); ++bit) {
        if ((mask >> bit & 1U) != 0) {
            layout.channels.push_back(static_cast<Channel>(bit));
        }
    }
    return filledUp(layout, channels);
}

ChannelLayout ambisonicLayout(Ambisonics convention, int channels) {
    ChannelLayout layout = namedLayout(convention == Ambisonics::Fuma ? "W X Y Z" : "W Y Z X");
    layout.ambisonics = convention;
    // These FuMa files have no height.
    if (convention == Ambisonics::Fuma && (channels == 5 || channels == 7)) {
        layout.channels.pop_back();
    }
    return filledUp(layout, channels, Channel::HigherOrder);
}

ChannelLayout namedLayout(std::string_view names) {
    ChannelLayout layout;
    while (!names.empty()) {
        const std::string_view name = names.substr(0, names.find(' '));
        const ChannelFacts* found = std::ranges::find(channelFacts, name, &ChannelFacts::name);
        layout.channels.push_back(found == channelFacts.end() || name.empty()
                                      ? Channel::Track
                                      : static_cast<Channel>(found - channelFacts.begin()));
        names.remove_prefix(std::min(name.size() + 1, names.size()));
    }
    return layout;
}

std::uint64_t maskOf(const ChannelLayout& layout) {
    std::uint64_t mask = 0;
    for (const Channel channel : layout.channels) {
        mask |= channel <= Channel::TopBackRight ? 1U << static_cast<unsigned>(channel) : 0U;
    }
    const auto count = static_cast<int>(layout.channels.size());
    return maskLayout(mask, count).channels == layout.channels ? mask : 0;
}

ChannelLayout chosenLayout(const ChannelLayout& layout, std::span<const std::size_t> places) {
    ChannelLayout chosen{{}, layout.ambisonics};
    for (const std::size_t place : places) {
        chosen.channels.push_back(layout.channels[place]);
    }
    const bool isMidSide = chosen.has(Channel::Mid) && chosen.has(Channel::Side);
    if (chosen != layout && places.size() <= 2 && !isMidSide) {
        return usualLayout(static_cast<int>(places.size()));
    }
    const bool hasOmni = chosen.has(Channel::W);
    for (Channel& channel : chosen.channels) {
        const bool isWhole = channel <= Channel::Side ? isMidSide : hasOmni;
        channel = channel < Channel::Mid || isWhole ? channel : Channel::Track;
    }
    return chosen;
}

std::string_view shortName(Channel channel) {
    return channelFacts[static_cast<std::size_t>(channel)].name;
}

int sideOf(Channel channel) {
    return channelFacts[static_cast<std::size_t>(channel)].side;
}

float loudnessWeight(const ChannelLayout& layout, Channel channel) {
    constexpr float sideWeight = 1.41F;
    switch (channel) {
    case Channel::Lfe:
    case Channel::X:
    case Channel::Y:
    case Channel::Z:
    case Channel::HigherOrder:
        return 0;
    case Channel::SideLeft:
    case Channel::SideRight:
    case Channel::WideLeft:
    case Channel::WideRight:
        return sideWeight;
    case Channel::BackLeft:
    case Channel::BackRight:
        // As the only surrounds they stand at 110°, and behind a pair at the sides at 135° or more.
        return layout.has(Channel::SideLeft) || layout.has(Channel::SideRight) ? 1 : sideWeight;
    default:
        return 1;
    }
}

} // namespace sonomorph::audio
