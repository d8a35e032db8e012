#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/media/decoding/FileKind.h"
#include "core/media/metadata/Collectors.h"

#include <functional>

// One reader for each format of tags. Each adds nothing if it finds none.

namespace sonomorph::metadata {

/// Reads bext, iXML, RIFF INFO, ID3, XMP, GUANO, AIFF's text chunks and CAF's info.
void readChunkTags(const decoding::ChunkFile& file, Collectors& found);

/// WAV's cue points, regions and loops, AIFF's markers, and CAF's markers and regions.
void readChunkMarkers(const decoding::ChunkFile& file, MarkerCollector& markers);

/// The tempo, key and categories of ACID files and of Apple Loops, in AIFF or CAF. `durationS` is
/// called only if a file gives beats rather than a tempo.
void readLoopTags(const decoding::ChunkFile& file, const std::function<double()>& durationS,
                  FieldCollector& fields);

/// The tags and chapters that belong to the file's kind.
void readStreamTags(const decoding::Identity& file, Collectors& found);

/// The tag at the end of WavPack files and some others.
void readApeTags(const decoding::Bytes& file, Collectors& found);

/// Reads the ID3 tag of version 2.2, 2.3 or 2.4 that the bytes start with, if there is one.
void readId3v2(const decoding::Bytes& bytes, Collectors& found);

/// Reads the ID3 tag of version 1 that the bytes end with, if there is one.
void readId3v1(const decoding::Bytes& bytes, FieldCollector& fields);

/// Reads iTunes' tags, QuickTime's keys and user data, XMP, and Nero's chapters.
void readMp4Tags(const decoding::Bytes& file, Collectors& found);

/// Whether the sound has a track of QuickTime chapters.
bool hasChapterTrack(const decoding::Bytes& file);

/// Reads Dublin Core's and Dynamic Media's properties, and the markers of Adobe's editors.
void readXmp(std::string_view packet, Collectors& found);

/// Reads the `Name: value` lines that recorders of bats and other wildlife write.
void readGuano(std::string_view chunk, FieldCollector& fields);

/// Reads Native Instruments' tags from an ID3 object with this description, in any of their three
/// forms: XML, MessagePack, and length-prefixed UTF-16. Other objects are ignored.
void readSoundInfo(std::string_view description, std::string_view object, FieldCollector& fields);

} // namespace sonomorph::metadata
