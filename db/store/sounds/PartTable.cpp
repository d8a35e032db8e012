#include "db/store/sounds/PartTable.h"

#include "db/store/facts/EventTimes.h"
#include "db/store/sounds/VectorTable.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace sonomorph::db {
namespace {

static_assert(std::endian::native == std::endian::little, "floats are stored as their bytes");

using ProfileFloats = std::array<float, morphology::profileCount>;

constexpr char noClass = '-';

void writePart(Database& database, SoundId sound, PartNumber number, const analysis::Part& part) {
    const morphology::Shape& shape = part.shape;
    std::string classes(morphology::profileCount, noClass);
    ProfileFloats confidences{};
    ProfileFloats strengths{};
    for (std::size_t profile = 0; profile < morphology::profileCount; ++profile) {
        if (const std::optional<morphology::Verdict>& verdict = shape.verdicts.values[profile]) {
            classes[profile] = static_cast<char>('0' + verdict->classIndex);
            confidences[profile] = verdict->confidence;
            strengths[profile] = verdict->strength;
        }
    }
    const auto elementEdge = [&](double TimeSpan::* edge) {
        return shape.element ? std::optional((*shape.element).*edge) : std::nullopt;
    };
    const auto moment = [&](double morphology::Timing::* time) {
        return shape.timing ? std::optional((*shape.timing).*time) : std::nullopt;
    };
    database.run("INSERT INTO part VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,"
                 " nullif(?, 'take'), ?, ?, ?, ?, ?, ?)",
                 sound, number, part.span.startS, part.span.endS, classes,
                 Blob(std::as_bytes(std::span(confidences))), shape.noteMidi, shape.periodS,
                 shape.attackS, elementEdge(&TimeSpan::startS), elementEdge(&TimeSpan::endS),
                 Blob(std::as_bytes(std::span(strengths))), shape.changeDb, shape.changeSemitones,
                 analysis::roleNames[static_cast<std::size_t>(part.role)],
                 moment(&morphology::Timing::onsetS),
                 shape.timing ? shape.timing->peakS : std::nullopt,
                 moment(&morphology::Timing::releaseS), moment(&morphology::Timing::endS),
                 Blob(std::as_bytes(std::span(shape.chances.values))),
                 part.tracks ? Blob(std::as_bytes(std::span(part.tracks->curves))) : Blob());
    if (part.signatureVersion != similarity::unknownSignatureVersion) {
        writeVector(database, sound, number, similarity::signatureSpace(part.signatureVersion),
                    std::as_bytes(std::span(part.signature)));
    }
}

std::optional<float> optionalFloat(const Rows& row, int column) {
    return row.isNull(column) ? std::nullopt : std::optional(static_cast<float>(row.real(column)));
}

/// False, and leaves `values` alone, if the blob has another size.
bool readBytes(Blob blob, auto& values) {
    const std::span<std::byte> bytes = std::as_writable_bytes(std::span(values));
    if (blob.size() == bytes.size()) {
        std::ranges::copy(blob, bytes.begin());
    }
    return blob.size() == bytes.size();
}

std::vector<analysis::Part> readRange(Database& database, SoundId sound, PartNumber first,
                                      PartNumber last) {
    static const std::string sql =
        "SELECT " + std::string(partColumns) +
        ", period_s, attack_s, element_start_s, element_end_s, change_db,"
        " change_semitones FROM part" +
        joinSignature() +
        " WHERE part.sound_id = ? AND part.number BETWEEN ? AND ? ORDER BY part.number";
    std::vector<analysis::Part> parts;
    for (Rows rows = database.query(sql, sound, first, last); rows.next();) {
        morphology::Shape& shape = parts.emplace_back(partFrom(database, rows)).shape;
        shape.periodS = optionalFloat(rows, partColumnCount);
        shape.attackS = optionalFloat(rows, partColumnCount + 1);
        shape.changeDb = optionalFloat(rows, partColumnCount + 4);
        shape.changeSemitones = optionalFloat(rows, partColumnCount + 5);
        if (!rows.isNull(partColumnCount + 2)) {
            shape.element = {rows.real(partColumnCount + 2), rows.real(partColumnCount + 3)};
        }
    }
    return parts;
}

} // namespace

void writeParts(Database& database, SoundId sound, const analysis::Analysis& analysis) {
    database.run("DELETE FROM part WHERE sound_id = ?", sound);
    writePart(database, sound, wholePart, analysis.whole);
    if (analysis.events.size() > 1) {
        for (PartNumber event = 0; event < analysis.events.size(); ++event) {
            writePart(database, sound, event + 1, analysis.events[event]);
        }
    }
}

std::vector<analysis::Part> readParts(Database& database, SoundId sound) {
    return readRange(database, sound, wholePart, std::numeric_limits<PartNumber>::max());
}

std::optional<analysis::Part> readCorrectedPart(Database& database, SoundId sound,
                                                PartNumber number) {
    std::vector<analysis::Part> parts = readRange(database, sound, number, number);
    if (parts.empty()) {
        return std::nullopt;
    }
    correct(parts.front(), number, readCorrections(database, sound));
    return parts.front();
}

// An earlier analysis may have fewer profiles, no strengths, chances, timing or tracks, or a
// signature of another size.
analysis::Part partFrom(const Database& database, const Rows& row) {
    analysis::Part part{{row.real(0), row.real(1)}};
    const std::string_view classes = row.text(2);
    const Blob confidences = row.blob(3);
    const Blob strengths = row.blob(7);
    if (confidences.size() != classes.size() * sizeof(float)) {
        database.throwDamaged();
    }
    const bool hasChances = readBytes(row.blob(13), part.shape.chances.values);
    const std::span<const morphology::ProfileInfo> profiles = morphology::allProfiles();
    for (std::size_t profile = 0; profile < std::min(classes.size(), morphology::profileCount);
         ++profile) {
        morphology::Verdict verdict{static_cast<morphology::ClassIndex>(classes[profile] - '0')};
        if (verdict.classIndex < profiles[profile].classes.size()) {
            std::memcpy(&verdict.confidence, &confidences[profile * sizeof(float)], sizeof(float));
            if (strengths.size() == confidences.size()) {
                std::memcpy(&verdict.strength, &strengths[profile * sizeof(float)], sizeof(float));
            }
            part.shape.verdicts.values[profile] = verdict;
            if (!hasChances) {
                part.shape.chances.values[profile] =
                    morphology::Chances::around(profiles[profile].profile, verdict);
            }
        }
    }
    if (!row.isNull(9)) {
        part.shape.timing = {row.real(9),
                             row.isNull(10) ? std::nullopt : std::optional(row.real(10)),
                             row.real(11), row.real(12)};
    }
    if (morphology::PartTracks tracks; readBytes(row.blob(14), tracks.curves)) {
        part.tracks = tracks;
    }
    part.signatureVersion = similarity::unknownSignatureVersion;
    if (const Blob signature = row.blob(4); signature.size() == similarity::signatureSize) {
        part.signatureVersion = row.integer<int>(6);
        std::memcpy(part.signature.data(), signature.data(), similarity::signatureSize);
    }
    const auto* const role = std::ranges::find(analysis::roleNames, row.text(8));
    part.role = role == analysis::roleNames.end()
                    ? analysis::Role::Take
                    : static_cast<analysis::Role>(role - analysis::roleNames.begin());
    part.shape.noteMidi = optionalFloat(row, 5);
    return part;
}

std::string joinSignature() {
    return joinVector(similarity::signatureSpace().name);
}

std::vector<StoredCorrection> readCorrections(Database& database, SoundId sound) {
    std::vector<StoredCorrection> corrections;
    Rows rows = database.query("SELECT " + partNamedIn("correction") +
                                   " AS number, profile, class FROM correction"
                                   " WHERE sound_id = ? AND (at_s < 0 OR number > 0)",
                               sound);
    while (rows.next()) {
        const std::optional<morphology::Profile> profile = morphology::findProfile(rows.text(1));
        if (const std::optional<morphology::ClassIndex> index =
                profile ? morphology::findClass(*profile, rows.text(2)) : std::nullopt) {
            corrections.push_back({rows.integer<PartNumber>(0), *profile, *index});
        }
    }
    return corrections;
}

std::vector<Correction> correct(analysis::Part& part, PartNumber number,
                                std::span<const StoredCorrection> corrections) {
    const morphology::Shape analysed = part.shape;
    std::vector<Correction> applied;
    for (const auto& [corrected, profile, classIndex] : corrections) {
        if (corrected == number) {
            applied.push_back({number, profile, classIndex, analysed.verdicts[profile]});
            part.shape.verdicts[profile] = morphology::Verdict{classIndex, 1.0F, 1.0F};
            part.shape.chances[profile] = morphology::Chances::around(profile, {classIndex, 1.0F});
        }
    }
    return applied;
}

} // namespace sonomorph::db
