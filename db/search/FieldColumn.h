#pragma once

#include "db/sql/Database.h"
#include "db/store/Ids.h"

#include <unordered_map>

namespace sonomorph::db {

/// These are tested and counted like metadata fields, but come from the format.
inline constexpr std::string_view channelsField = "channels";
inline constexpr std::string_view rateField = "rate";
/// No field has this name. Its values are a library folder's id, a slash, and a folder within it.
inline constexpr std::string_view folderField = "/";

/// One metadata field of many sounds, as the numbers of its values. Spellings that differ only in
/// letter case are one value, and number 0 is none.
class FieldColumn {
public:
    using Value = std::uint32_t;

    explicit FieldColumn(std::string field) : field_(std::move(field)) {}

    /// Reads those of the sounds that lie past the end of the column.
    void extend(Database& database, std::span<const SoundId> sounds);

    const std::vector<Value>& values() const { return values_; }
    /// By number.
    const std::vector<std::string>& texts() const { return texts_; }
    std::optional<Value> find(std::string_view text) const;

    /// By number, the places of the values in their order, with none last.
    const std::vector<std::uint32_t>& ranks();

private:
    std::string keyOf(std::string_view text) const;
    Value numberOf(std::string_view text);

    std::string field_;
    std::vector<Value> values_;
    std::vector<std::string> texts_{""};
    std::unordered_map<std::string, Value> numbers_{{"", 0}};
    std::vector<std::uint32_t> ranks_;
};

} // namespace sonomorph::db
