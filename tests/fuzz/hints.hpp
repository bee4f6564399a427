#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace fuzz {

/// What a field needs in order to be valid, where the protocol's description does not say.
struct Hint {
    enum class Kind {
        /// One of `numbers`, or of `words`. The first is the most valid.
        listed,
        new_id,
        /// An ID that is None unless chosen otherwise.
        optional_id,
        any_id,
        bitmap,
        visual,
        fbconfig,
        depth,
        pointer,
        keyboard,
        event_class,
        system_v_segment,
        /// What the latest reply had in a field of the same name.
        from_reply,
    };

    /// Separated by spaces. Each is `field`, or `Request.field` or `structure.field`, which go first.
    /// `field#` is the length of a list that takes the rest of its request.
    std::string_view fields;
    std::vector<std::int64_t> numbers;
    Kind kind = Kind::listed;
    std::vector<std::string_view> words;
};

/// Null if there is none.
const Hint* find_hint(std::string_view request, std::string_view structure, std::string_view field);

} // namespace fuzz
