% Run by `make check-bindings`, with REFERENCE naming tests/reference and TABLE a table with the fog "harbour".
rows = dlmread(fullfile(getenv('REFERENCE'), 'thz.csv'), ',', 1, 0);
lines = strsplit(strtrim(fileread(fullfile(getenv('REFERENCE'), 'thz.csv'))), "\n");
for fog = {'advection', 'radiation'}
  own = rows(~cellfun(@isempty, strfind(lines(2:end), fog{1})), :);
  assert(size(own, 1) > 20);
  assert(fogtab_attenuation(own(:, 1), own(:, 2), fog{1}, own(:, 4)), own(:, 7), -1e-3);
end
assert(fogtab_attenuation(299792.458 / 1.55, 0.1, 'Sea'), 181.99, -2e-3);
assert(size(fogtab_attenuation(int16([100; 200]), single([0.1, 0.2, 0.3]), 'sea', zeros(1, 1, 4))), [2, 3, 4]);
assert(isempty(fogtab_attenuation([], 0.1, 'sea')));
assert(isnan(fogtab_attenuation(300, [0.001, 0.1, NaN], 'sea', 10, 'OutOfRange', 'nan')), [true, false, true]);
assert(fogtab_attenuation(300, 0, 'sea', 10, 'OutOfRange', 'clamp'), fogtab_attenuation(300, 0.01, 'sea'));
halved = fogtab_attenuation(300, [0.1, 0.2], 'harbour', 10, 'Table', getenv('TABLE'));
assert(halved(1) / halved(2), 2, -1e-5);
fail("fogtab_attenuation(300, [0.1, 500], 'sea')", 'element 2: visibility 500 km is outside the range 0.01 to 100');
fail("fogtab_attenuation(300, 0.1, 'soup')", 'soup');
fail("fogtab_attenuation(300i, 0.1, 'sea')", 'real numbers');
fail("fogtab_attenuation(300, 0.1, 'sea', 10, 'Table', 'missing.h5')", 'missing.h5');
fail("fogtab_mex(1)", 'fogtab_attenuation');
disp('octave: all assertions hold');
