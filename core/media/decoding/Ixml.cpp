#include "core/media/decoding/Ixml.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/media/decoding/Binary.h"

namespace sonomorph::decoding {
namespace {

/// The length of the element's tag that `text` starts with; 0 if the `<` is only text.
std::size_t tagLength(std::string_view text) {
    const std::size_t end = text.find_first_of("<>", 1);
    if (end == std::string_view::npos || text[end] != '>') {
        return 0;
    }
    const std::string_view name = text.substr(text[1] == '/' ? 2 : 1);
    return text::isLower(name[0]) || text::isUpper(name[0]) || name[0] == '_' ? end + 1 : 0;
}

} // namespace

std::string mendedIxml(std::string_view chunk) {
    std::string decoded = text::decodeText(part(chunk, 0, mostXmlBytes));
    std::erase(decoded, '\0');
    std::string_view text = decoded;
    std::string xml;
    while (!text.empty()) {
        std::size_t length = std::min(text.find('<'), text.size());
        if (length > 0) {
            xml += text.substr(0, length);
        } else if (text.starts_with("<![CDATA[") || text.starts_with("<!--") ||
                   text.starts_with("<?")) {
            length = std::min(text.find(text.starts_with("<![") ? "]]>" : ">"), text.size());
            xml += text.substr(0, length);
        } else if (length = tagLength(text); length > 0) {
            xml += text::lowerAscii(text.substr(0, length));
        } else {
            length = 1;
            xml += "&lt;";
        }
        text.remove_prefix(length);
    }
    // The parser drops text at the very end of a document, unless a `<` follows.
    return xml + '<';
}

} // namespace sonomorph::decoding
