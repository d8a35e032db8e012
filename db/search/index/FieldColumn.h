#pragma once

#include "db/search/index/ColumnFile.h"
#include "db/store/sounds/IndexRows.h"

namespace sonomorph::db {

/// One metadata field of many sounds, dictionary-encoded: each distinct value has a number, and 0
/// means none. Spellings that differ only in letter case are one value.
class FieldColumn {
public:
    using Value = std::uint32_t;

    explicit FieldColumn(std::string field) : field_(std::move(field)) {}

    /// Appends the values of the sounds that the column does not cover yet.
    void extend(Database& database, std::span<const SoundId> sounds);

    const std::vector<Value>& values() const { return values_; }
    std::size_t valueCount() const { return keyHashes_.size(); }
    /// Valid until the column is extended.
    std::string_view textOf(Value value) const {
        return {texts_.data() + textStarts_[value], textStarts_[value + 1] - textStarts_[value]};
    }
    std::optional<Value> find(std::string_view text) const;

    /// The sort rank of each value number; "none" ranks last.
    const std::vector<std::uint32_t>& ranks();

    template <class Visit>
    void visitColumns(Visit visit) {
        visit(values_);
        visit(texts_);
        visit(textStarts_);
        visit(keyHashes_);
        visit(ranks_);
    }

private:
    std::uint64_t keyHashOf(std::string_view text) const;
    void growTable();
    Value& entryFor(std::uint64_t keyHash);
    Value numberOf(std::string_view text);
    std::vector<Value> inOrder() const;

    std::string field_;
    std::vector<Value> values_;
    LargeColumn<char> texts_;
    std::vector<std::uint64_t> textStarts_{0, 0};
    /// By value number. With a million values, 64-bit hashes collide in 1 of 30 million libraries.
    std::vector<std::uint64_t> keyHashes_{0};
    std::vector<Value> table_; ///< hash table of value numbers, with linear probing; 0 is free
    std::vector<std::uint32_t> ranks_;
};

} // namespace sonomorph::db
