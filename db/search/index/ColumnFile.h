#pragma once

#include "core/base/AlignedVector.h"
#include "core/base/system/ReadOnlyFile.h"

#include <filesystem>
#include <fstream>
#include <functional>
#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <vector>

// A cache file of vectors of plain values. Each is stored as its size, then its bytes in pieces,
// with a checksum after the size and after each piece. Checksums are seeded with a salt and their
// offset, so damage, a partial write or a different salt is detected.

namespace sonomorph::db {

template <class Value>
struct UnfilledAllocator : CacheLineAllocator<Value> {
    using CacheLineAllocator<Value>::CacheLineAllocator;
    void construct(Value* place) { ::new (static_cast<void*>(place)) Value; }
};

/// `resize` leaves new values uninitialised. So their pages take no memory until they are filled,
/// and threads can fill different ranges in parallel.
template <class Value>
using LargeColumn = std::vector<Value, UnfilledAllocator<Value>>;

class ColumnWriter {
public:
    ColumnWriter(std::filesystem::path file, std::uint64_t salt);
    ~ColumnWriter();
    ColumnWriter(const ColumnWriter&) = delete;
    ColumnWriter& operator=(const ColumnWriter&) = delete;

    template <class Column>
    void write(const Column& column) {
        writeColumn(std::as_bytes(std::span(column)));
    }

    /// Replaces any earlier file. Throws std::runtime_error if a write has failed.
    void finish();

private:
    void writeColumn(std::span<const std::byte> bytes);
    void writePiece(std::span<const std::byte> bytes);

    std::filesystem::path file_;
    std::filesystem::path partial_;
    std::ofstream stream_;
    std::uint64_t salt_;
    std::uint64_t place_ = 0;
};

/// A copy of a reader keeps its own position, and stays valid after the file is replaced. So a
/// column can be skipped now and loaded lazily.
class ColumnReader {
public:
    ColumnReader(const std::filesystem::path& file, std::uint64_t salt);

    /// Reads, in parallel, the vectors that `visitColumns` passes to its argument. If `isWhole` is
    /// false afterwards, their contents are invalid.
    template <class VisitColumns>
    void readEach(VisitColumns visitColumns) {
        std::vector<Destination> destinations;
        visitColumns([&]<class Column>(Column& column) {
            using Value = std::ranges::range_value_t<Column>;
            const Extent extent = skip();
            const std::size_t size = extent.sizeBytes / sizeof(Value);
            column.clear();
            // Spare capacity uses no physical memory until it is written.
            column.reserve(size + size / 2);
            const auto growTo = [&column](std::size_t bytes) {
                column.resize((bytes + sizeof(Value) - 1) / sizeof(Value));
                return std::as_writable_bytes(std::span(column));
            };
            if constexpr (std::is_same_v<Column, LargeColumn<Value>>) {
                addRuns(extent, growTo(extent.sizeBytes), destinations);
            } else {
                destinations.push_back({extent, 0, extent.sizeBytes, growTo});
            }
        });
        fill(destinations);
    }

    template <class Value>
    void read(std::vector<Value>& column) {
        readEach([&column](auto visit) { visit(column); });
    }

    /// Reads one column into memory of just its size.
    void readInto(std::span<std::byte> bytes);

    struct Extent {
        std::uint64_t place = 0;
        std::size_t sizeBytes = 0;
    };
    Extent skip();

    bool isWhole() const { return file_ != nullptr; }

private:
    friend class LazyColumn;

    struct Destination {
        Extent extent;
        std::size_t firstByte = 0;
        std::size_t sizeBytes = 0;
        std::function<std::span<std::byte>(std::size_t)> growTo;
    };

    static void addRuns(Extent extent, std::span<std::byte> column,
                        std::vector<Destination>& destinations);
    void fill(std::span<Destination> destinations);
    bool readPiece(Extent extent, std::size_t first, std::span<std::byte> column) const;
    bool readHashed(std::uint64_t place, std::span<std::byte> bytes) const;

    std::shared_ptr<const system::ReadOnlyFile> file_; ///< null after any read has failed
    std::uint64_t salt_;
    std::uint64_t place_ = 0;
};

/// A column of numbers whose pieces are loaded, and take memory, only on first use.
class LazyColumn {
public:
    /// Takes the reader's next column.
    explicit LazyColumn(ColumnReader& reader);

    std::size_t size() const { return values_.size(); }

    /// From `first` up to `end`; none if the file is damaged there.
    std::optional<std::span<const std::uint64_t>> read(std::size_t first, std::size_t end);

private:
    ColumnReader::Extent extent_;
    ColumnReader reader_;
    LargeColumn<std::uint64_t> values_;
    std::vector<bool> isPieceRead_;
};

} // namespace sonomorph::db
