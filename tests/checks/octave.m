% The MEX file keeps no memory, and opens a table once. TABLE names a file of one.
1;
function kilobytes = resident()
  kilobytes = str2double(regexp(fileread('/proc/self/status'), 'VmRSS:\s*(\d+)', 'tokens'){1});
end
function call(times)
  for i = 1:times
    fogtab_mex(300, 0.1, 10, 'advection', 'error', '');
  end
end
call(20000);
before = resident();
call(300000);
assert(resident() - before < 2000);

copy = [tempname(), '.h5'];
copyfile(getenv('TABLE'), copy);
first = fogtab_attenuation(300, 0.1, 'sea', 10, 'Table', copy);
delete(copy);
assert(fogtab_attenuation(300, 0.1, 'sea', 10, 'Table', copy), first);
file = fopen(copy, 'w');
fputs(file, 'no longer a table');
fclose(file);
fail("fogtab_attenuation(300, 0.1, 'sea', 10, 'Table', copy)", 'table');
delete(copy);

link = fogtab_link([140; 300], [0.5, 1, 2], 'rain_mm_h', 5);
assert(size(link.total_db), [2, 3]);
assert(link.rain_db(:, 3), 4 * link.rain_db(:, 1), 1e-12);
assert(fogtab_link(193414, 1, 'visibility_km', 5, 'fog', 'sea').notes(1:24), 'at visibility above 1 km');
fail("fogtab_link([300, 0.5], 1)", 'element 2: there is no gas model');
fail("fogtab_link(300, 1, 'visibility_km', 0.1)", 'fog is needed');
fail("fogtab_link(300, 1, 'rain', 1)", 'did you mean `rain_');
fail("fogtab_link(300, 1, 'budget_db', 150, 'power_dbm', 0)", 'both set');

% From independent Python code.
water = fogtab_link(1000, 1, 'lwc_g_m3', [0, 0.3]);
assert([water.fog_low_db; water.fog_db], [0, 12.3; 0, 20.2], -3e-3);
fail("fogtab_link(300, 1, 'effective_radius_um', 6)", 'needs a liquid water content; add lwc_g_m3');
fail("fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'effective_radius_um', 0)", 'effective_radius_um: ');
fail("fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'effective_radius_um', 6, 'visibility_km', 1)", 'leave out');

% One of the ITU's validation rows, and what a slant path refuses.
pass = fogtab_link(28, [], 'elevation_deg', [30, 90], 'height_km', 500, 'temperature_c', 15, 'vapour_g_m3', 7.5);
assert([pass.gas_db(1), pass.distance_m(2)], [0.470812, 500e3], -1e-3);
fail("fogtab_link(28, 1, 'elevation_deg', 30, 'height_km', 5)", 'two of');
fail("fogtab_link(28, 1, 'elevation_deg', 30, 'visibility_km', 0.1, 'fog', 'sea')", 'top');
fail("fogtab_link(28, 1, 'clouds', [1, 2, 0.3])", 'without elevation_deg');
fail("fogtab_link(28, 9, 'elevation_deg', 30, 'clouds', [1, 2])", 'rows of');
fail("fogtab_link(28, 1, 'dew_point_c', 3, 'humidity_percent', 50)", 'leave one out');

% In an array, these values mean that an element lacks the input.
mixed = fogtab_link(300, 1, 'visibility_km', [0.1, Inf, 0.1], 'fog', 'sea', 'divergence_mrad', [0, 1, 0], ...
                    'aperture_m', [0, 0.1, 0], 'tx_gain_dbi', 0, 'target_m2', 0, 'rain_model', '', 'rain_mm_h', 0);
assert(mixed.fog_db, [6.4565, 0, 6.4565], -1e-4);
assert(mixed.spreading_db, [mixed.free_space_db(1), 20, mixed.free_space_db(1)], 1e-3);
assert(fogtab_link(300, 1, 'elevation_deg', 90, 'visibility_km', [Inf, 0.1], 'fog', 'sea', 'fog_top_km', 0.1).fog_db(1), 0);
assert(fogtab_link(300, 1, 'FOG', 'any', 'lwc_g_m3', 9, 'lwc_g_m3', 0.2).lwc_g_m3, 0.2);
assert(size(fogtab_link([], 1).total_db), [0, 0]);

% The inputs that come with the request object. The paper prints 23.2 dB/km.
assert(fogtab_link([], 1, 'wavelength_um', 300, 'visibility_km', 0.1, 'fog', 'sea', 'table', 'paper').fog_db, 23.2, 0.1);
assert(fogtab_link(300, 1, 'visibility_km', 0.08, 'measured_db_per_km', 3.2, 'measured_frequency_ghz', 300).fog_db, 3.2, 1e-3);
assert(strfind(fogtab_link(300, [1, 2], 'contrast_percent', 5, 'humidity_percent', 50).notes, 'contrast_percent has no effect'), 1);

% A weather model's fields, two antennas from tests/reference/two_antennas.csv, and a profile.
cells = fogtab_link(300, 1, 'cloud_water_kg_kg', [2e-4, 0], 'droplets_per_cm3', [100, NaN], 'specific_humidity_kg_kg', 0.007);
assert(cells.lwc_g_m3, [1e5 * 2e-4 * 1013.25 / (287.05 * 283.15 * (1 + 0.608 * 0.007)), 0], 1e-5);
assert(cells.fog_db(1) > 3 && cells.fog_db(2) == 0);
masts = fogtab_link(107.9, 6, 'tx_height_m', [19.8, 39.7], 'rx_height_m', [39.7, 19.8], 'temperature_c', 15, 'humidity_percent', 58);
assert(masts.gas_db, [3.2013, 3.2013], -1e-3);
profile = [tempname(), '.csv'];
file = fopen(profile, 'w');
fputs(file, "height_km,pressure_hpa,temperature_c,specific_humidity_g_kg\n0,1013.25,15,6.1447\n1.3,866.55,6.55,3.6354\n");
fclose(file);
pass = fogtab_link(28, [], 'elevation_deg', [30, 90], 'height_km', 500, 'profile', profile);
delete(profile);
assert(pass.gas_db(1), 0.470812, -0.015);
assert(pass.sky_temperature_k, pass.noise_temperature_k);
