#pragma once

namespace sonomorph::decoding {

/// The life of a decoder process: reads what its parent asks for, until that goes. False if this
/// process was not started as one.
bool serveAsDecoder();

} // namespace sonomorph::decoding
