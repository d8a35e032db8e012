#include "core/training/LabelTable.h"

#include "core/base/table/Table.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/TextFile.h"

#include <algorithm>
#include <set>

namespace sonomorph::training {
namespace {

namespace fs = std::filesystem;

/// In lower case; empty for what people and spreadsheets write for "no value".
std::string labelIn(const table::TableRow& row, std::size_t column) {
    constexpr std::array<std::string_view, 8> blanks{"-",   "–",  "—",    "'-",
                                                     "n/a", "na", "#n/a", "null"};
    std::string label = text::lowerAscii(row.cells[column]);
    return std::ranges::count(blanks, label) > 0 ? std::string() : label;
}

Result<morphology::ClassIndex> classFrom(morphology::Profile profile, std::string label) {
    std::ranges::replace_if(label, [](char c) { return c == ' ' || c == '_' || c == '/'; }, '-');
    if (const std::optional<morphology::ClassIndex> index = findLabel(profile, label)) {
        return *index;
    }
    std::string reason =
        "\"" + label + "\" is no " + std::string(morphology::infoOf(profile).name) + " class; use";
    for (const morphology::ProfileClass& known : morphology::infoOf(profile).classes) {
        reason.append(" ").append(known.name).append(",");
    }
    return Failure{reason + " or - for none"};
}

Result<fs::path> soundPath(const fs::path& folder, const std::string& cell) {
    std::string fromWindows = cell;
    std::ranges::replace(fromWindows, '\\', '/');
    for (const std::string& relative : {cell, fromWindows}) {
        const fs::path path = text::inExistingForm(folder / relative);
        std::error_code ignored;
        if (fs::is_regular_file(path, ignored)) {
            return fs::absolute(path).lexically_normal();
        }
    }
    return Failure{"there is no file \"" + cell + "\"; paths count from the table's folder"};
}

/// Adds a profile to `ownColumns` if the column of that name does not hold its classes.
Result<LabelledSound> readRow(const table::Table& table, const table::TableRow& row,
                              const fs::path& folder, const std::vector<std::string>& columns,
                              std::set<morphology::Profile>& ownColumns) {
    const auto onThisLine = [&](const Failure& failure) -> Failure {
        return {"line " + std::to_string(row.line) + ": " + failure.reason};
    };
    const Result<fs::path> path = soundPath(folder, row.cells[*table.findColumn("path")]);
    if (!path) {
        return onThisLine(path.failure());
    }
    LabelledSound sound{*path};
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const std::optional<std::size_t> column = table.findColumn(info.name);
        if (column && !labelIn(row, *column).empty()) {
            const Result<morphology::ClassIndex> index =
                classFrom(info.profile, labelIn(row, *column));
            if (index) {
                sound.labels.classes[info.profile] = *index;
            } else if (info.profile <= morphology::Profile::Iteration) {
                return onThisLine(index.failure());
            } else {
                ownColumns.insert(info.profile);
            }
        }
    }
    const std::optional<std::size_t> period = table.findColumn("period_s");
    if (period && !labelIn(row, *period).empty()) {
        const Result<double> periodS = table.number(row, *period);
        if (!periodS) {
            return periodS.failure();
        }
        if (*periodS <= 0) {
            return onThisLine({"a period must be above 0 seconds"});
        }
        sound.periodS = *periodS;
    }
    for (const std::string& column : columns) {
        sound.cells.push_back(labelIn(row, *table.findColumn(column)));
    }
    return sound;
}

} // namespace

Result<std::vector<LabelledSound>> readLabelTables(std::span<const fs::path> tables,
                                                   const std::vector<std::string>& columns) {
    std::vector<std::string> required = columns;
    required.emplace_back("path");
    std::vector<LabelledSound> sounds;
    for (std::size_t index = 0; index < tables.size(); ++index) {
        Result<table::Table> table = table::Table::open(tables[index], required);
        std::set<morphology::Profile> ownColumns;
        const std::size_t first = sounds.size();
        const auto add = [&](const table::TableRow& row) -> std::optional<Failure> {
            Result<LabelledSound> sound =
                readRow(*table, row, tables[index].parent_path(), columns, ownColumns);
            if (!sound) {
                return sound.failure();
            }
            sound->table = index;
            sounds.push_back(std::move(*sound));
            return std::nullopt;
        };
        if (const std::optional<Failure> failure =
                table ? table->forEachRow(add) : table.failure()) {
            return failureIn(tables[index], *failure);
        }
        for (const morphology::Profile profile : ownColumns) {
            for (LabelledSound& sound : std::span(sounds).subspan(first)) {
                sound.labels.classes[profile].reset();
            }
        }
    }
    return sounds;
}

} // namespace sonomorph::training
