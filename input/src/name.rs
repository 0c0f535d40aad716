//! Names, however they are spelt.

/// A name reduced to its letters and digits: `Visibility (km)` and `visibility_km` are one key.
pub fn header_key(name: &str) -> String {
    let plain = |c: char| match c {
        'µ' | 'μ' => Some('u'),
        '²' => Some('2'),
        '³' => Some('3'),
        '¹' => Some('1'),
        '℃' => Some('c'),
        '℉' => Some('f'),
        'º' => None,
        _ => (c.is_alphanumeric() || c == '%').then_some(c),
    };
    name.chars().flat_map(char::to_lowercase).filter_map(plain).collect()
}
