#include "core/media/metadata/Signatures.h"

#include "core/base/text/Ascii.h"

#include <algorithm>
#include <array>
#include <string>

namespace sonomorph::metadata {
namespace {

/// In small letters, each between spaces.
constexpr std::string_view programWords =
    " lavf lavc ffmpeg libav lame sox libsndfile libflac libvorbis libopus oggenc opusenc wavpack "
    "audacity ardour lmms reaper protools nuendo cubase wavelab audition soundminer basehead "
    "soundly goldwave ocenaudio izotope ableton bitwig garageband itunes foobar dbpoweramp "
    "exactaudiocopy freac xld mediamonkey winamp soundforge fruityloops kontakt sonomorph ";

constexpr auto programPhrases = std::to_array<std::string_view>(
    {" pro tools ", " logic pro ", " sound forge ", " fl studio ", " cool edit ", " studio one ",
     " exact audio copy ", " fre ac ", " adobe media encoder ", " premiere pro ",
     " digital performer ", " sound studio ", " bwf metaedit "});

/// Words that may surround a program's name in a signature.
constexpr std::string_view signingWords =
    " made created creator recorded edited exported generated rendered converted processed written "
    "saved ripped tagged produced and by with in using from on the v version ver build beta bit "
    "bits x win windows mac macintosh os linux adobe avid apple sony steinberg magix cockos "
    "syntrillium live pro rx cc cs audio editor free converter encoder http https www com org net ";

/// In small letters, each between spaces, without digits and punctuation.
std::string plainWords(std::string_view text) {
    std::string words = " ";
    for (const char each : text::lowerAscii(text)) {
        if (text::isLower(each) || static_cast<unsigned char>(each) >= 0x80) {
            words += each;
        } else if (words.back() != ' ') {
            words += ' ';
        }
    }
    return words.back() == ' ' ? words : words + ' ';
}

} // namespace

bool isSignature(std::string_view text) {
    constexpr std::size_t longestSignature = 200;
    if (text.size() > longestSignature) {
        return false;
    }
    std::string words = plainWords(text);
    if (words.starts_with(" encoded by ") || words.starts_with(" encoded with ") ||
        words.starts_with(" fre ac ")) {
        return true;
    }
    bool namesProgram = false;
    for (const std::string_view phrase : programPhrases) {
        if (const std::size_t at = words.find(phrase); at != std::string::npos) {
            words.erase(at, phrase.size() - 1);
            namesProgram = true;
        }
    }
    for (const std::string_view word : text::split(text::trimmed(words), ' ')) {
        const std::string key = ' ' + std::string(word) + ' ';
        const bool isProgram = programWords.find(key) != std::string_view::npos;
        if (!isProgram && word.size() > 1 && signingWords.find(key) == std::string_view::npos) {
            return false;
        }
        namesProgram = namesProgram || isProgram;
    }
    return namesProgram;
}

bool isSearchable(std::string_view name, std::string_view value) {
    if (name == "software" || name == "time_reference" || name.starts_with("encod")) {
        return false;
    }
    // A sound may well be called "Reaper".
    const bool namesTheSound = name == "title" || name == "effect_name" || name == "keywords" ||
                               name.find("category") != std::string_view::npos;
    return namesTheSound || !isSignature(value);
}

} // namespace sonomorph::metadata
