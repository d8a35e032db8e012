#include "db/store/facts/StagedFacts.h"

#include "core/base/system/Paths.h"

namespace sonomorph::db {
namespace {

/// A wildcard for all file names; no real file can have it.
constexpr std::string_view anyName = "/";

constexpr std::string_view stageFact = "INSERT INTO fact VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)";

} // namespace

StagedFacts::StagedFacts() {
    staged_.execute(
        "CREATE TABLE fact (turn INTEGER PRIMARY KEY, sound_id, audio, kind, name, value, at_s,"
        " is_removal, copies);"
        "CREATE INDEX fact_by_copies ON fact (copies, kind, name, value, at_s) WHERE copies NOT "
        "NULL;"
        "CREATE TABLE copies (id INTEGER PRIMARY KEY, audio, name, UNIQUE (audio, name));"
        "CREATE TABLE member (copies, sound_id, PRIMARY KEY (copies, sound_id)) WITHOUT ROWID;"
        "CREATE TABLE unknown (path PRIMARY KEY) WITHOUT ROWID; BEGIN");
}

void StagedFacts::add(const StagedFact& row) {
    const auto& [kind, name, value, atS] = row.fact;
    size_ += staged_.run(stageFact, ++turn_, row.sound, row.audioHash, kind, name, value, atS,
                         row.isRemoval, std::optional<CopiesId>());
}

void StagedFacts::addForAll(CopiesId copies, const StagedFact& row) {
    const auto& [kind, name, value, atS] = row.fact;
    if (staged_.run("UPDATE fact SET turn = ?, is_removal = ? WHERE copies = ? AND kind = ?"
                    " AND name = ? AND value = ? AND at_s = ?",
                    ++turn_, row.isRemoval, copies, kind, name, value, atS) == 0) {
        staged_.run(stageFact, turn_, std::optional<SoundId>(), row.audioHash, kind, name, value,
                    atS, row.isRemoval, copies);
        size_ +=
            *staged_.integer<std::size_t>("SELECT count(*) FROM member WHERE copies = ?", copies);
    }
}

std::optional<StagedFacts::CopiesId>
StagedFacts::copiesOf(Database& library, std::uint64_t audioHash, const std::string& name) {
    for (const char* presence : {"presence <> 'missing'", "presence = 'missing'"}) {
        if (knownCopies(audioHash, anyName)) {
            break;
        }
        for (Rows rows = library.query(std::string("SELECT id, path FROM sound WHERE audio_hash = ?"
                                                   " AND id NOT IN (SELECT sound_id FROM"
                                                   " removed_sound) AND ") +
                                           presence,
                                       audioHash);
             rows.next();) {
            for (const std::string& own :
                 {std::string(anyName), system::pathOf(rows.text(1)).filename().string()}) {
                staged_.run("INSERT OR IGNORE INTO copies VALUES (NULL, ?, ?)", audioHash, own);
                staged_.run("INSERT INTO member VALUES (?, ?)", knownCopies(audioHash, own),
                            rows.integer<SoundId>(0));
            }
        }
    }
    const std::optional<CopiesId> namesakes = knownCopies(audioHash, name);
    return namesakes ? namesakes : knownCopies(audioHash, anyName);
}

SoundId StagedFacts::firstOf(CopiesId copies) {
    return *staged_.integer<SoundId>("SELECT sound_id FROM member WHERE copies = ?", copies);
}

void StagedFacts::addUnknown(const std::string& path) {
    staged_.run("INSERT OR IGNORE INTO unknown VALUES (?)", path);
}

std::size_t StagedFacts::unknownCount() {
    return *staged_.integer<std::size_t>("SELECT count(*) FROM unknown");
}

std::vector<std::string> StagedFacts::unknownPaths(std::size_t limit) {
    return staged_.column<std::string>("SELECT path FROM unknown LIMIT ?", limit);
}

std::optional<StagedFact> StagedFacts::next() {
    if (!reading_) {
        reading_.emplace(staged_,
                         "SELECT coalesce(fact.sound_id, member.sound_id), audio, kind, name,"
                         " value, at_s, is_removal FROM fact LEFT JOIN member USING (copies)"
                         " ORDER BY turn");
    }
    Rows& row = *reading_;
    if (!row.next()) {
        return std::nullopt;
    }
    return StagedFact{
        row.optionalInteger<SoundId>(0),
        row.integer<std::uint64_t>(1),
        {row.integer<FactKind>(2), std::string(row.text(3)), std::string(row.text(4)), row.real(5)},
        row.integer<bool>(6)};
}

std::optional<StagedFacts::CopiesId> StagedFacts::knownCopies(std::uint64_t audioHash,
                                                              std::string_view name) {
    return staged_.integer<CopiesId>("SELECT id FROM copies WHERE audio = ? AND name = ?",
                                     audioHash, name);
}

} // namespace sonomorph::db
