#pragma once

#include "core/analysis/descriptors/Tracks.h"

#include <cmath>
#include <span>

namespace sonomorph::morphology {

/// A sound from one onset to the next, which may be a take.
struct Piece {
    TimeSpan span;
    float peakDb = 0; ///< against the loudest piece
    /// The area of the valley in the level before the piece, in decibels times seconds, so that
    /// both a deep, short gap and a long decay separate two takes. The first piece has none.
    float valleyDbS = INFINITY;
};

/// What an onset needs to start a piece of its own.
struct PieceDemands {
    double spacingS = 0;   ///< from the last start, or from the last shot of a burst
    float valleyDbS = 0;   ///< see `Piece`
    float valleyShare = 0; ///< relative to the upper quartile of all valleys
    float faintestDb = 0;  ///< its peak, against the loudest
};

/// The level of a stretch of sound, and the pieces that its valleys separate.
class LevelCurve {
public:
    /// The level is smoothed over `reach` fine steps to either side.
    LevelCurve(const descriptors::Tracks& tracks, TimeSpan span, std::size_t reach);

    /// In order; each ends where the next starts, and the last where the curve does.
    std::vector<Piece> piecesAt(std::span<const double> onsets, const PieceDemands& demands) const;

    /// In decibels against the peak of the whole curve.
    float peakIn(TimeSpan span) const;

    /// How far a piece's mean power lies above the level just before it, in decibels. Small for a
    /// crackle in a fire, where what lies between the onsets is most of the sound.
    float reliefOf(const Piece& piece) const;

    /// Where the sound in `span` finally falls to the floor or becomes inaudible.
    double endOfSound(TimeSpan span) const;

private:
    std::span<const float> in(TimeSpan span) const;
    float valleyBetween(const Piece& before, const Piece& after) const;
    double footOf(const Piece& piece, double earliestS) const;
    template <class IsInner>
    void joinWhere(std::vector<Piece>& pieces, IsInner isInner) const;

    TimeSpan span_;
    double reachS_;
    std::vector<float> levels_;
    float floorDb_;
};

} // namespace sonomorph::morphology
