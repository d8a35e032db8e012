#include "core/media/decoding/SplitName.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/TrackList.h"

#include <algorithm>
#include <vector>

namespace sonomorph::decoding {

std::optional<SplitName> parseSplitName(const std::filesystem::path& file) {
    constexpr std::string_view channels =
        " l r c lfe lf ls rs lss rss lsr rsr lrs rrs lc rc cs lw rw"
        " ltf rtf ltm rtm lts rts ltr rtr m s w x y z ";
    const std::string whole = file.stem().string();
    const std::size_t cut = whole.find_last_of("._- %");
    if (cut == std::string::npos || cut == 0) {
        return std::nullopt;
    }
    SplitName name{whole.substr(0, cut), whole.substr(cut + 1)};
    const char separator = whole[cut];
    const std::string suffix = text::lowerAscii(name.suffix);
    const std::string word = suffix.substr(0, suffix.find_first_of("0123456789"));
    const std::size_t digits = suffix.size() - word.size();
    name.key = name.stem + separator + '/' + text::lowerAscii(file.extension().string());
    if (channels.find(' ' + suffix + ' ') != std::string_view::npos) {
        name.isTelling = separator == '.' || separator == '%';
        return name;
    }
    if (digits <= 2) {
        name.track = static_cast<int>(text::parseWhole(suffix.substr(word.size())).value_or(0));
    }
    name.isTelling =
        word == "tr" || word == "trk" || word == "ch" || (word == "a" && separator == '.');
    name.key += '/' + word;
    const bool isTrack = name.track > 0 && (name.isTelling || word.empty() || word == "track");
    return isTrack ? std::optional(name) : std::nullopt;
}

audio::ChannelLayout splitLayout(std::span<const std::filesystem::path> files) {
    std::vector<std::string> suffixes;
    for (const std::filesystem::path& file : files) {
        suffixes.push_back(parseSplitName(file).value_or(SplitName()).suffix);
    }
    return layoutOfNames(suffixes);
}

} // namespace sonomorph::decoding
