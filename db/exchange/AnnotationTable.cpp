#include "db/exchange/AnnotationTable.h"

#include "core/table/Csv.h"
#include "core/text/Ascii.h"
#include "core/text/Encoding.h"
#include "core/text/Join.h"
#include "core/text/Numbers.h"
#include "core/text/TextFile.h"
#include "db/library/Sounds.h"
#include "db/sql/Database.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <ostream>
#include <set>

namespace sonomorph::db {
namespace {

/// The letter in front keeps a spreadsheet from taking a hash for a number.
constexpr char hashMark = 'x';

constexpr std::string_view selectAnnotations = R"(
    SELECT sound_file.path, kind, value, at_s, printf('x%016x', audio_hash) FROM (
        SELECT sound_id, 'tag' AS kind, name AS value, -1 AS at_s
            FROM sound_tag JOIN tag ON id = tag_id
        UNION ALL SELECT sound_id, 'refused-tag', name, -1 FROM refusal
        UNION ALL SELECT sound_id, 'collection', name, -1
            FROM collection LEFT JOIN sound_collection ON id = collection_id
        UNION ALL SELECT sound_id, 'rating', stars, -1 FROM rating
        UNION ALL SELECT sound_id, 'favourite', 'yes', -1 FROM favourite
        UNION ALL SELECT sound_id, profile, class, at_s FROM correction
    ) LEFT JOIN sound_file USING (sound_id) LEFT JOIN sound ON id = sound_id ORDER BY 1, 2, 3, 4)";

class Importer {
public:
    Importer(Library& library, const table::Table& table) : library_(library), table_(table) {}

    std::optional<Failure> add(const table::TableRow& row) {
        const std::string path = cell(row, "path");
        const std::string kind = text::lowerAscii(cell(row, "kind"));
        if (path.empty() && kind == "collection") {
            edit_.emplace_back(SetCollection{cell(row, "value")});
            return std::nullopt;
        }
        if (path.empty() && cell(row, "audio").empty()) {
            return failure(row, "the path is empty");
        }
        // A row of an unknown sound is checked all the same.
        const std::vector<SoundId> sounds = soundsOf(row);
        for (const SoundId sound : sounds.empty() ? std::vector{SoundId{}} : sounds) {
            Result<Change> change = changeOf(row, kind, sound);
            if (!change) {
                return change.failure();
            }
            edit_.push_back(std::move(*change));
        }
        if (sounds.empty()) {
            unknownPaths_.insert(path);
        }
        return std::nullopt;
    }

    const std::string& warning() const { return warning_; }
    const Edit& edit() const { return edit_; }
    std::vector<std::string> unknownPaths() const {
        return {unknownPaths_.begin(), unknownPaths_.end()};
    }

private:
    std::string cell(const table::TableRow& row, std::string_view column) const {
        const std::optional<std::size_t> place = table_.findColumn(column);
        return place ? row.cells[*place] : "";
    }

    static Failure failure(const table::TableRow& row, const std::string& reason) {
        return {"line " + std::to_string(row.line) + ": " + reason};
    }

    /// By path; or else all with that audio, or those of them that have the same file name.
    std::vector<SoundId> soundsOf(const table::TableRow& row) {
        const std::filesystem::path path = cell(row, "path");
        if (const std::optional<SoundId> sound = findSound(library_, path)) {
            return {*sound};
        }
        const std::string text = text::lowerAscii(cell(row, "audio"));
        std::uint64_t hash = 0;
        if (!text.starts_with(hashMark) ||
            std::from_chars(&text[1], text.data() + text.size(), hash, 16).ec != std::errc()) {
            return {};
        }
        std::vector<SoundId> all;
        std::vector<SoundId> namesakes;
        Rows rows =
            library_.database().query("SELECT id, path FROM sound WHERE audio_hash = ?", hash);
        while (rows.next()) {
            all.push_back(rows.integer<SoundId>(0));
            if (std::filesystem::path(rows.text(1)).filename() == path.filename()) {
                namesakes.push_back(all.back());
            }
        }
        return namesakes.empty() ? all : namesakes;
    }

    Result<Change> changeOf(const table::TableRow& row, const std::string& kind, SoundId sound) {
        const std::string value = cell(row, "value");
        if (kind == "tag" || kind == "refused-tag" || kind == "collection") {
            if (const std::optional<Failure> wrong = whyNoName(kind, value)) {
                return failure(row, wrong->reason);
            }
            if (kind == "refused-tag") {
                return Change(SetRefusal{sound, value});
            }
            return kind == "tag" ? Change(SetTag{sound, value}) : SetMembership{sound, value};
        }
        if (kind == "rating") {
            const Result<double> stars = table_.number(row, *table_.findColumn("value"));
            if (!stars || *stars < 0 || *stars > maxRating || *stars != std::floor(*stars)) {
                return failure(row, "a rating is 0 to 5, not '" + value + "'");
            }
            return Change(SetRating{sound, static_cast<int>(*stars)});
        }
        if (kind == "favourite") {
            const std::string word = text::lowerAscii(value);
            const bool yes = word == "yes" || word == "true" || word == "1";
            if (!yes && word != "no" && word != "false" && word != "0") {
                return failure(row, "a favourite is yes or no, not '" + value + "'");
            }
            return Change(SetFavourite{sound, yes});
        }
        if (const std::optional<morphology::Profile> profile = morphology::findProfile(kind)) {
            return correctionOf(row, *profile, sound);
        }
        return failure(
            row, "the kind is tag, refused-tag, collection, rating, favourite or a profile, not '" +
                     kind + "'");
    }

    Result<Change> correctionOf(const table::TableRow& row, morphology::Profile profile,
                                SoundId sound) {
        const std::optional<morphology::ClassIndex> index =
            morphology::findClass(profile, text::lowerAscii(cell(row, "value")));
        if (!index) {
            return failure(row, "'" + cell(row, "value") + "' is no class of the " +
                                    std::string(morphology::infoOf(profile).name) + " profile");
        }
        if (cell(row, "at_s").empty()) {
            return Change(SetCorrection{sound, wholePart, profile, index});
        }
        const Result<double> atS = table_.number(row, *table_.findColumn("at_s"));
        if (!atS) {
            return atS.failure();
        }
        const std::optional<PartNumber> event = library_.database().integer<PartNumber>(
            "SELECT number FROM part WHERE sound_id = ? AND number > 0"
            " AND ? BETWEEN start_s AND end_s",
            sound, *atS);
        if (!event && sound != SoundId{} && warning_.empty()) {
            warning_ =
                failure(row,
                        "the sound has no event at that time, so such corrections were left out")
                    .reason;
        }
        return Change(SetCorrection{event ? sound : SoundId{}, event.value_or(0), profile, index});
    }

    Library& library_;
    const table::Table& table_;
    Edit edit_;
    std::string warning_;
    std::set<std::string> unknownPaths_;
};

} // namespace

std::size_t exportAnnotations(Library& library, std::ostream& out) {
    out << "path,kind,value,at_s,audio\n";
    std::size_t count = 0;
    for (Rows rows = library.database().query(selectAnnotations); rows.next(); ++count) {
        // Four decimals, since a spreadsheet may take three for a group of thousands.
        out << table::csvCell(rows.text(0)) << ',' << table::csvCell(rows.text(1)) << ','
            << table::csvCell(rows.text(2)) << ','
            << (rows.real(3) < 0 ? "" : text::formatFixed(rows.real(3), 4)) << ','
            << (rows.isNull(0) ? "" : rows.text(4)) << '\n';
    }
    return count;
}

Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file) {
    const Result<std::string> bytes = text::readTextFile(file);
    const Result<table::Table> table =
        bytes ? table::parseTable(*bytes, {"path", "kind", "value"}) : bytes.failure();
    if (!table) {
        return Failure{file.string() + ": " + table.failure().reason};
    }
    Importer importer(library, *table);
    for (const table::TableRow& row : table->rows) {
        if (const std::optional<Failure> failure = importer.add(row)) {
            return Failure{file.string() + ": " + failure->reason};
        }
    }
    Result<Edit> undo = applyEdit(library, importer.edit());
    if (!undo) {
        return Failure{file.string() + ": " + undo.failure().reason};
    }
    std::vector<std::string> warnings{text::encodingWarning(*bytes), importer.warning()};
    std::erase(warnings, "");
    return AnnotationImport{table->rows.size(), importer.unknownPaths(), std::move(*undo),
                            text::joinWith(warnings, "; ")};
}

} // namespace sonomorph::db
