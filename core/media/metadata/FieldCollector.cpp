#include "core/media/metadata/FieldCollector.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Words.h"
#include "core/media/metadata/RawText.h"
#include "core/media/metadata/Signatures.h"

#include <algorithm>
#include <array>

namespace sonomorph::metadata {
namespace {

constexpr std::size_t mostEntries = 1000;
constexpr std::size_t mostFields = 100;
constexpr std::size_t mostNameBytes = 64;
constexpr std::size_t mostValueBytes = 8000;

struct KnownField {
    std::string_view name;
    std::string_view aliases; ///< in small letters and digits, each between spaces
};

/// Aliases are from iXML, RIFF INFO, ID3, Vorbis comments, APE, AIFF and CAF. MP4's and
/// Steinberg's are translated where they are read.
constexpr auto knownFields = std::to_array<KnownField>({
    {"description", " description bwfdescription "},
    {"comment", " comment comments icmt comm com anno information usercomments "},
    {"title", " title tracktitle songtitle inam tit2 tt2 displayname "},
    {"effect_name", " effectname fxname "},
    {"keywords", " keywords ikey "},
    {"notes", " notes note isbj tit3 tt3 subtitle "},
    {"category", " category "},
    {"subcategory", " subcategory "},
    {"category_id", " categoryid catid "},
    {"user_category", " usercategory "},
    {"vendor_category", " vendorcategory "},
    {"creator_id", " creatorid "},
    {"source_id", " sourceid "},
    {"user_data", " userdata "},
    {"genre", " genre ignr tcon tco "},
    {"library", " library "},
    {"album", " album cdtitle iprd talb tal "},
    {"album_artist", " albumartist tpe2 tp2 "},
    {"artist", " artist iart tpe1 tp1 auth author "},
    {"composer", " composer tcom tcm "},
    {"designer", " designer "},
    {"engineer", " engineer ieng recengineer recordist "},
    {"publisher", " publisher musicpublisher tpub tpb organization "},
    {"copyright", " copyright icop tcop tcr "},
    {"microphone", " microphone mictype "},
    {"perspective", " perspective micperspective "},
    {"location", " location recordingloc "},
    {"project", " project "},
    {"scene", " scene "},
    {"take", " take "},
    {"tape", " tape "},
    {"track_names", " tracknames "},
    {"tempo", " tempo bpm tbpm tbp "},
    {"key", " key inkey initialkey tkey tke "},
    {"date", " date year icrd tdrc tyer tye recordeddate creationdate bwforiginationdate "},
    {"originator", " originator bwforiginator "},
    {"software", " software isft embedder "},
    {"time_reference", " timereference "},
});

/// Prefixes of the names of technical tags, which are dropped.
constexpr auto technicalNames = std::to_array<std::string_view>({"encoder",
                                                                 "encodingapplication",
                                                                 "replaygain",
                                                                 "r128",
                                                                 "mp3gain",
                                                                 "itun",
                                                                 "cuesheet",
                                                                 "metadatablockpicture",
                                                                 "coverart",
                                                                 "majorbrand",
                                                                 "minorversion",
                                                                 "compatiblebrands",
                                                                 "waveformatextensible",
                                                                 "musicbrainz",
                                                                 "acoustid",
                                                                 "codinghistory",
                                                                 "umid",
                                                                 "handlername",
                                                                 "vendorid",
                                                                 "serato",
                                                                 "traktor"});

std::string squeezed(std::string_view name) {
    std::string key = text::lowerAscii(name);
    std::erase_if(key, [](char each) { return !text::isLower(each) && !text::isDigit(each); });
    return key;
}

const KnownField* findKnown(std::string_view name) {
    const std::string key = ' ' + squeezed(name.substr(0, mostNameBytes)) + ' ';
    const KnownField* found = std::ranges::find_if(knownFields, [&key](const KnownField& field) {
        return field.aliases.find(key) != std::string_view::npos;
    });
    return found == knownFields.end() ? nullptr : found;
}

/// Empty for a name that is to be dropped.
std::string otherName(std::string_view name) {
    name = name.substr(0, mostNameBytes);
    const std::string key = squeezed(name);
    if (std::ranges::any_of(technicalNames,
                            [&key](std::string_view start) { return key.starts_with(start); })) {
        return {};
    }
    std::string words = text::searchKey(name);
    std::ranges::replace(words, ' ', '_');
    return words;
}

bool isAsciiText(std::string_view text) {
    return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

/// Whether a writer seems to have put question marks for the characters that its code page lacks.
bool hasLostCharacters(std::string_view text, std::string_view whole) {
    for (std::size_t at = 0; (at = text.find('?', at)) != std::string_view::npos; ++at) {
        const bool endsQuestion = at > 0 && text[at - 1] != ' ' && text[at - 1] != '?' &&
                                  (at + 1 == text.size() || text[at + 1] == ' ');
        if (!endsQuestion) {
            return true;
        }
    }
    return text.find('?') != std::string_view::npos &&
           text::toCharacters(text).size() == text::toCharacters(whole).size();
}

/// Appends `more` unless the text already contains it, as with a truncated copy of a field.
void join(std::string& text, const std::string& more) {
    if (text.find(more) == std::string::npos && text.size() + more.size() <= mostValueBytes) {
        text.append(text.empty() ? "" : "; ").append(more);
    }
}

} // namespace

std::string fieldNameOf(std::string_view name) {
    const KnownField* known = findKnown(name);
    return known == nullptr ? otherName(name) : std::string(known->name);
}

void FieldCollector::add(FieldOrigin origin, std::string_view name, std::string_view value) {
    if (entries_.size() >= mostEntries || value.empty()) {
        return;
    }
    const KnownField* known = findKnown(name);
    if (known == nullptr && entries_.size() >= mostEntries / 2) {
        return; // leaves room for the known fields of later tags
    }
    Entry entry{origin, fieldNameOf(name), std::string(rawText(value, mostValueBytes))};
    entry.isLegacy = !text::isUtf8(entry.value);
    // A comment that only names the software would pass for the description. A single plain word
    // may be a real description, so it stays.
    if (entry.name == "comment" && isSignature(entry.value) &&
        !std::ranges::all_of(text::lowerAscii(entry.value), text::isLower)) {
        entry.name = "software";
    }
    if (!entry.name.empty() && !entry.value.empty()) {
        entries_.push_back(std::move(entry));
    }
}

void FieldCollector::addIfKnown(FieldOrigin origin, std::string_view name, std::string_view value) {
    if (findKnown(name) != nullptr) {
        add(origin, name, value);
    }
}

std::vector<FieldCollector::Entry> FieldCollector::cleanEntries(int codePage) const {
    std::vector<Entry> entries = entries_;
    std::vector<std::string*> values(entries.size());
    std::ranges::transform(entries, values.begin(), [](Entry& entry) { return &entry.value; });
    cleanTexts(values, codePage, mostValueBytes);

    // Taggers write each field twice: in Unicode, and in a code page that may lose characters.
    const auto kindOf = [](const Entry& entry) {
        return entry.name == "comment" ? "description" : entry.name;
    };
    std::map<std::string, Entry> unicode;
    for (const Entry& entry : entries) {
        if (!entry.isLegacy && !isAsciiText(entry.value) && !hasLostCharacters(entry.value, "")) {
            unicode.emplace(kindOf(entry), entry);
        }
    }
    for (Entry& entry : entries) {
        const auto whole = unicode.find(kindOf(entry));
        if (whole != unicode.end() && (entry.isLegacy || isAsciiText(entry.value)) &&
            hasLostCharacters(entry.value, whole->second.value)) {
            entry.value = whole->second.value;
        }
    }
    std::erase_if(entries, [](const Entry& entry) { return entry.value.empty(); });
    return entries;
}

std::map<std::string, std::string> FieldCollector::fields(int codePage) const {
    std::vector<Entry> entries = cleanEntries(codePage);
    std::ranges::stable_sort(entries, {}, &Entry::origin);

    // Most formats have only a comment to put a description in.
    const auto comment = std::ranges::find(entries, "comment", &Entry::name);
    if (comment != entries.end() &&
        std::ranges::find(entries, "description", &Entry::name) == entries.end()) {
        comment->name = "description";
    }
    std::ranges::stable_partition(entries,
                                  [](const Entry& entry) { return entry.name == "description"; });

    std::map<std::string, std::string> fields;
    std::map<std::string, FieldOrigin> origins;
    for (Entry& entry : entries) {
        const bool isFreeText = entry.name == "description" || entry.name == "comment";
        if (isFreeText && fields.contains("description")) {
            std::string& description = fields["description"];
            if (entry.value.size() >= description.size() && description.size() >= 250 &&
                entry.value.starts_with(description)) {
                description = entry.value; // the full text, which bext had truncated
            }
            if (description.starts_with(entry.value)) {
                continue;
            }
            entry.name = "comment";
        }
        if (fields.size() >= mostFields && findKnown(entry.name) == nullptr) {
            continue;
        }
        const FieldOrigin best = origins.try_emplace(entry.name, entry.origin).first->second;
        if (entry.origin == best || isFreeText || entry.name == "keywords" ||
            entry.name == "notes") {
            join(fields[entry.name], entry.value);
        }
    }
    return fields;
}

} // namespace sonomorph::metadata
