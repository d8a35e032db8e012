#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace sonomorph::dsp {

/// Makes this thread treat denormal numbers as 0 while it lives. Decaying tails are full of them,
/// and x86 processors take many times longer over each. On other processors it does nothing.
class DenormalGuard {
public:
#ifdef __SSE2__
    DenormalGuard() : before_(_mm_getcsr()) { _mm_setcsr(before_ | flushBothWays); }
    ~DenormalGuard() { _mm_setcsr(before_); }
#else
    DenormalGuard() = default;
#endif
    DenormalGuard(const DenormalGuard&) = delete;
    DenormalGuard& operator=(const DenormalGuard&) = delete;

private:
    static constexpr unsigned flushBothWays = 0x8040;
    unsigned before_ = 0;
};

} // namespace sonomorph::dsp
