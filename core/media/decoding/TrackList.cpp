#include "core/media/decoding/TrackList.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Ixml.h"

#include <pugixml.hpp>

#include <algorithm>
#include <array>

namespace sonomorph::decoding {
namespace {

using audio::Channel;

/// The names of each channel, in lower-case letters and digits, each between spaces.
constexpr auto trackNames = std::to_array<std::pair<Channel, std::string_view>>({
    {Channel::Left, " l left lf fl frontleft leftfront lt mixl lmix mixleft trl xxy "},
    {Channel::Right, " r right rf fr frontright rightfront rt mixr rmix mixright trr yxy "},
    {Channel::Centre, " c centre center fc frontcentre frontcenter "},
    {Channel::Lfe, " lfe lfe1 lfe2 sub subwoofer "},
    {Channel::SideLeft, " ls leftsurround surroundleft lss sl sideleft leftside "},
    {Channel::SideRight, " rs rightsurround surroundright rss sr sideright rightside "},
    {Channel::BackLeft, " lrs lsr rls lb bl lr rl backleft leftback rearleft leftrear "},
    {Channel::BackRight, " rrs rsr rb br rr backright rightback rearright rightrear "},
    {Channel::BackCentre, " cs bc slcrs rdms "},
    {Channel::LeftOfCentre, " lc flc "},
    {Channel::RightOfCentre, " rc frc "},
    {Channel::WideLeft, " lw "},
    {Channel::WideRight, " rw "},
    {Channel::TopFrontLeft, " ltf tfl lfh vhl "},
    {Channel::TopFrontRight, " rtf tfr rfh vhr "},
    {Channel::TopSideLeft, " ltm lts tsl "},
    {Channel::TopSideRight, " rtm rts tsr "},
    {Channel::TopBackLeft, " ltr ltb tbl lrh "},
    {Channel::TopBackRight, " rtr rtb tbr rrh "},
    {Channel::Mid, " m mid msm msmid mmidside fdms "},
    {Channel::Side, " s side mss msside smidside 8dms "},
    {Channel::W, " w acn0 ambw ambixw fumaw "},
    {Channel::X, " x acn3 ambx ambixx fumax "},
    {Channel::Y, " y acn1 amby ambixy fumay "},
    {Channel::Z, " z acn2 ambz ambixz fumaz "},
});

std::string trackKey(std::string_view name) {
    std::string key = text::lowerAscii(name.substr(0, 64));
    std::erase_if(key, [](char each) { return !text::isLower(each) && !text::isDigit(each); });
    return key;
}

Channel channelCalled(std::string_view name) {
    const std::string key = ' ' + trackKey(name) + ' ';
    for (const auto& [channel, names] : trackNames) {
        if (names.find(key) != std::string_view::npos) {
            return channel;
        }
    }
    return Channel::Track;
}

/// A function is a channel, a hyphen and its set, as in `Ls-5.1`.
Channel channelOf(const pugi::xml_node& track) {
    const std::string_view function = track.child_value("function");
    for (const std::string_view name : {function, function.substr(0, function.find('-')),
                                        std::string_view(track.child_value("name"))}) {
        if (const Channel channel = channelCalled(name); channel != Channel::Track) {
            return channel;
        }
    }
    return Channel::Track;
}

/// Resolves single letters by their context: X and Y without W are a stereo pair, and S without M
/// is the surround of LCRS.
void settleLetters(audio::ChannelLayout& layout) {
    const auto replace = [&layout](Channel from, Channel to) {
        std::ranges::replace(layout.channels, from, to);
    };
    // Alone, "LR" is a recorder's mix rather than the left rear.
    if (!layout.has(Channel::BackRight)) {
        replace(Channel::BackLeft, Channel::Track);
    }
    const bool hasPair = layout.has(Channel::X) && layout.has(Channel::Y);
    if (!hasPair || !layout.has(Channel::W)) {
        replace(Channel::X, hasPair ? Channel::Left : Channel::Track);
        replace(Channel::Y, hasPair ? Channel::Right : Channel::Track);
        replace(Channel::W, Channel::Track);
        replace(Channel::Z, Channel::Track);
    } else {
        if (std::ranges::find(layout.channels, Channel::X) <
            std::ranges::find(layout.channels, Channel::Y)) {
            layout.ambisonics = audio::Ambisonics::Fuma;
        }
        const std::size_t count = layout.channels.size();
        if (layout.channels.front() == Channel::W && count >= 9) {
            layout = audio::ambisonicLayout(layout.ambisonics, static_cast<int>(count));
        }
    }
    if (!layout.has(Channel::Mid) || !layout.has(Channel::Side)) {
        replace(Channel::Mid, Channel::Track);
        replace(Channel::Side, layout.has(Channel::Centre) ? Channel::BackCentre : Channel::Track);
    }
}

} // namespace

std::optional<audio::ChannelLayout> ixmlLayout(std::string_view chunk, int channels) {
    const std::string xml = mendedIxml(chunk);
    pugi::xml_document document;
    document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    const auto tracks = document.child("bwfxml").child("track_list").children("track");
    audio::ChannelLayout layout = audio::maskLayout(0, channels);
    const bool hasOtherSides = std::ranges::any_of(tracks, [](const pugi::xml_node& track) {
        const std::string key = trackKey(track.child_value("name"));
        return key == "lss" || key == "sl";
    });
    std::uint64_t count = 0;
    bool isNamed = false;
    for (const pugi::xml_node& track : tracks) {
        const std::uint64_t number =
            text::parseWhole(text::trimmed(track.child_value("interleave_index")))
                .value_or(count + 1);
        ++count;
        const std::string key = trackKey(track.child_value("name"));
        isNamed = isNamed || !key.empty() || !track.child("function").text().empty();
        if (number >= 1 && number <= layout.channels.size()) {
            Channel& channel = layout.channels[number - 1];
            channel = channelOf(track);
            if (hasOtherSides && (key == "ls" || key == "rs")) {
                channel = key == "ls" ? Channel::BackLeft : Channel::BackRight;
            }
        }
    }
    // Editors that split or mix a file often leave its list as it was.
    if (!isNamed || count > layout.channels.size()) {
        return std::nullopt;
    }
    settleLetters(layout);
    return layout;
}

audio::ChannelLayout layoutOfNames(std::span<const std::string> names) {
    const auto has = [names](std::string_view key) {
        return std::ranges::find(names, key, trackKey) != names.end();
    };
    audio::ChannelLayout layout;
    for (const std::string& name : names) {
        // If there is also an L, "Lf" is Pro Tools' name for the LFE.
        const bool isLfe = trackKey(name) == "lf" && has("l");
        layout.channels.push_back(isLfe ? Channel::Lfe : channelCalled(name));
    }
    settleLetters(layout);
    return layout;
}

std::optional<audio::ChannelLayout> admLayout(std::string_view chunk, int channels) {
    constexpr std::size_t entryBytes = 40;
    // ADM's common speakers, in the order of their numbers from 1.
    const audio::ChannelLayout speakers =
        audio::namedLayout("L R C LFE Ls Rs Lc Rc Cs Ls Rs Top Ltf Ctf Rtf Ltr Ctr Rtr Ltm Rtm "
                           "- - - Lw Rw - - Lrs Rrs Ltr Rtr LFE LFE Ltf Rtf");
    const audio::ChannelLayout components = audio::ambisonicLayout(audio::Ambisonics::Sn3d, 255);
    audio::ChannelLayout layout = audio::maskLayout(0, channels);
    bool isListed = false;
    for (chunk = part(chunk, 4); chunk.size() >= entryBytes; chunk = part(chunk, entryBytes)) {
        // Such as AT_00010003_01: the type, and the number within it.
        const std::uint64_t track = littleAt(chunk, 0, 2);
        const std::string id = text::parseHex(text::lowerAscii(part(chunk, 17, 8))).value_or("");
        if (track == 0 || track > layout.channels.size()) {
            continue;
        }
        isListed = true;
        const std::uint64_t type = bigAt(id, 0, 2);
        const std::uint64_t index = bigAt(id, 2, 2) - 1;
        const std::vector<Channel>& known = (type == 4 ? components : speakers).channels;
        if ((type == 1 || type == 4) && index < known.size()) {
            layout.channels[track - 1] = known[index];
        }
    }
    if (!layout.has(Channel::W) && layout.has(Channel::HigherOrder)) {
        return std::nullopt;
    }
    return isListed ? std::optional(layout) : std::nullopt;
}

} // namespace sonomorph::decoding
