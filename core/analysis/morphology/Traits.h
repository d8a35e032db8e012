#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/morphology/Shape.h"
#include "core/analysis/morphology/Tones.h"

namespace sonomorph::morphology {

/// The measurements that decide the profiles without a fitted model, by fixed thresholds.
struct Traits {
    float attackS = 0;
    float attackClarity = 0;     ///< see `Onset`
    float heardS = 0;            ///< the length of the core
    float brightnessOctaves = 0; ///< the centre of the spectrum as the ear weights it, from 1 kHz
    float tonalness = 0;         ///< the share of the energy in tones
    float pitchMidi = 0;         ///< the median fundamental, or else the centre of the power
    float pitchedShare = 0;      ///< how much of the sound has a fundamental
    float heldShare = 0;         ///< how much of it lies within 70 cents of `pitchMidi`
    float vibrato = 0;           ///< over 1 if the pitch wavers far enough and evenly enough
    float tremolo = 0;           ///< the same of the level
    float unrest = 0;  ///< the deviation of the sustained level, regular or not, against its mean
    float balance = 0; ///< of the energy, from -1 for left to 1 for right
    float travel = 0;  ///< the late balance minus the early balance
};

Traits measureTraits(const descriptors::Tracks& tracks, TimeSpan span, TimeSpan core,
                     const Tones& tones);

/// Fills in attack, spectrum, tonality, duration, pitch, texture, position and movement. A
/// confidence is one half at a border between classes, and nears 1 away from it. A
/// strength grows towards the far end of an outer class, and towards the centre of a middle one.
void judgeTraits(const Traits& traits, Shape& shape);

} // namespace sonomorph::morphology
