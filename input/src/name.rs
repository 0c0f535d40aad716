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
    if name.is_ascii() {
        return name.chars().map(|c| c.to_ascii_lowercase()).filter_map(plain).collect();
    }
    name.chars().flat_map(char::to_lowercase).filter_map(plain).collect()
}
