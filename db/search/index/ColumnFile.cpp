#include "db/search/index/ColumnFile.h"

#include "core/base/Parallel.h"
#include "core/base/system/Files.h"

#include <algorithm>
#include <atomic>
#include <xxhash.h>

namespace sonomorph::db {
namespace {

using PieceHash = std::uint64_t;

/// Small enough that a piece is still in the CPU cache when it is hashed.
constexpr std::size_t pieceBytes = std::size_t{256} << 10U;

std::size_t piecesIn(std::size_t sizeBytes) {
    return (sizeBytes + pieceBytes - 1) / pieceBytes;
}

PieceHash hashOfPiece(std::span<const std::byte> bytes, std::uint64_t salt, std::uint64_t place) {
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), salt + place);
}

} // namespace

ColumnWriter::ColumnWriter(std::filesystem::path file, std::uint64_t salt)
    : file_(std::move(file)), partial_(file_.string() + "-partial"), salt_(salt) {
    system::makePrivateFile(partial_);
    stream_.open(partial_, std::ios::binary);
}

ColumnWriter::~ColumnWriter() {
    std::error_code ignored;
    std::filesystem::remove(partial_, ignored);
}

void ColumnWriter::finish() {
    stream_.close();
    if (!stream_) {
        throw std::runtime_error("cannot write " + partial_.string());
    }
    system::replaceFile(partial_, file_);
}

void ColumnWriter::writeColumn(std::span<const std::byte> bytes) {
    const std::uint64_t size = bytes.size();
    writePiece(std::as_bytes(std::span(&size, 1)));
    for (std::size_t first = 0; first < size; first += pieceBytes) {
        writePiece(bytes.subspan(first, std::min(pieceBytes, bytes.size() - first)));
    }
}

void ColumnWriter::writePiece(std::span<const std::byte> bytes) {
    const PieceHash hash = hashOfPiece(bytes, salt_, place_);
    stream_.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
    stream_.write(reinterpret_cast<const char*>(&hash), sizeof hash);
    place_ += bytes.size() + sizeof hash;
}

ColumnReader::ColumnReader(const std::filesystem::path& file, std::uint64_t salt) : salt_(salt) {
    if (Result<system::ReadOnlyFile> opened = system::ReadOnlyFile::open(file)) {
        file_ = std::make_shared<const system::ReadOnlyFile>(std::move(*opened));
    }
}

ColumnReader::Extent ColumnReader::skip() {
    std::uint64_t size = 0;
    if (!isWhole() || !readHashed(place_, std::as_writable_bytes(std::span(&size, 1))) ||
        size > file_->size()) {
        file_.reset();
        return {};
    }
    const Extent extent{place_ + sizeof size + sizeof(PieceHash), size};
    place_ = extent.place + size + piecesIn(size) * sizeof(PieceHash);
    if (place_ > file_->size()) {
        file_.reset();
    }
    return extent;
}

void ColumnReader::readInto(std::span<std::byte> bytes) {
    if (const Extent extent = skip(); extent.sizeBytes != bytes.size()) {
        file_.reset();
    } else {
        std::vector<Destination> destinations;
        addRuns(extent, bytes, destinations);
        fill(destinations);
    }
}

void ColumnReader::addRuns(Extent extent, std::span<std::byte> column,
                           std::vector<Destination>& destinations) {
    // Runs are long, since threads that fault in neighbouring pages block each other.
    constexpr std::size_t runBytes = 16 * pieceBytes;
    for (std::size_t first = 0; first < extent.sizeBytes; first += runBytes) {
        destinations.push_back({extent, first, std::min(runBytes, extent.sizeBytes - first),
                                [column](std::size_t /*bytes*/) { return column; }});
    }
}

// Page faults cost more than the reading, so each thread grows the column that it fills.
void ColumnReader::fill(std::span<Destination> destinations) {
    std::ranges::stable_sort(destinations, std::greater(), &Destination::sizeBytes);
    std::atomic<bool> isGood = isWhole();
    forEachInParallel(destinations.size(), [&](std::size_t index) {
        const auto& [extent, start, size, growTo] = destinations[index];
        for (std::size_t first = start; first < start + size && isGood; first += pieceBytes) {
            if (!readPiece(extent, first, growTo(std::min(start + size, first + pieceBytes)))) {
                isGood = false;
            }
        }
    });
    if (!isGood) {
        file_.reset();
    }
}

bool ColumnReader::readPiece(Extent extent, std::size_t first, std::span<std::byte> column) const {
    return readHashed(extent.place + first + first / pieceBytes * sizeof(PieceHash),
                      column.subspan(first, std::min(pieceBytes, extent.sizeBytes - first)));
}

bool ColumnReader::readHashed(std::uint64_t place, std::span<std::byte> bytes) const {
    PieceHash stored = 0;
    std::string fault;
    return file_->read(place, {reinterpret_cast<char*>(bytes.data()), bytes.size()}, fault) ==
               bytes.size() &&
           file_->read(place + bytes.size(), {reinterpret_cast<char*>(&stored), sizeof stored},
                       fault) == sizeof stored &&
           stored == hashOfPiece(bytes, salt_, place);
}

LazyColumn::LazyColumn(ColumnReader& reader)
    : extent_(reader.skip()), reader_(reader), values_(extent_.sizeBytes / sizeof(std::uint64_t)),
      isPieceRead_(piecesIn(extent_.sizeBytes)) {}

std::optional<std::span<const std::uint64_t>> LazyColumn::read(std::size_t first, std::size_t end) {
    constexpr std::size_t perPiece = pieceBytes / sizeof(std::uint64_t);
    for (std::size_t piece = first / perPiece; piece * perPiece < end; ++piece) {
        if (!isPieceRead_[piece] &&
            !reader_.readPiece(extent_, piece * pieceBytes,
                               std::as_writable_bytes(std::span(values_)))) {
            return std::nullopt;
        }
        isPieceRead_[piece] = true;
    }
    return std::span(values_).subspan(first, end - first);
}

} // namespace sonomorph::db
