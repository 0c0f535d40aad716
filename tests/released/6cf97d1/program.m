% Measured droplets and slant paths in Octave, as released.
1;
function has_identifier(identifier, varargin)
  found = '';
  try
    fogtab_link(varargin{:});
  catch fault
    found = fault.identifier;
  end
  assert(found, identifier);
end

link = fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'effective_radius_um', 8, 'dew_point_c', 8);
assert([link.gas_db, link.fog_db, link.lwc_g_m3, link.effective_radius_um, link.distance_m], [6.1545, 2.9916, 0.2, 8, 1000], -1e-3);
assert(all(isnan([link.elevation_deg, link.height_km, link.cloud_db, link.cloud_low_db, link.margin_db])));
link = fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'vapour_g_m3', 7.5);
assert([link.gas_db, link.fog_low_db, link.fog_db], [5.5211, 2.9703, 3.1398], -1e-3);
assert(fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'fog', 'inland').fog_db, 2.9771, -1e-3);

up = fogtab_link(140, [], 'elevation_deg', 30, 'height_km', 20, 'visibility_km', 0.1, 'fog', 'sea', ...
                 'fog_top_km', 0.2, 'rain_mm_h', 5, 'clouds', [1, 1.5, 0.3, 0; 2, 2.2, 0.1, 8]);
assert([up.distance_m, up.gas_db, up.fog_db, up.rain_db, up.cloud_db, up.cloud_low_db], ...
       [39839.9, 4.4027, 1.1453, 18.579, 2.3067, 2.2771], -1e-3);
up = fogtab_link(140, 5, 'elevation_deg', 10.2, 'ground_km', 1.6, 'rain_mm_h', 5, 'rain_top_km', 2, 'rain_model', 'weibull');
assert([up.height_km, up.total_db], [0.88678, 173.628], -1e-3);

% The values that stand for "none".
clear_db = fogtab_link(300, 1).total_db;
none = fogtab_link(300, 1, 'divergence_mrad', 0, 'aperture_m', 0, 'target_m2', 0, 'tx_gain_dbi', 0, 'rx_gain_dbi', 0, ...
                   'table', '', 'lines', '', 'rain_mm_h', 0, 'rain_model', '', 'polarisation', '');
assert(none.total_db, clear_db);
assert(fogtab_link(300, 1, 'Visibility_KM', [Inf, 0.1], 'fog', 'sea').fog_db, [0, 6.4565], -1e-3);
assert(fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'visibility_km', Inf, 'fog', 'any').fog_db, 3.1398, -1e-3);
assert(fogtab_link(300, 1, 'lwc_g_m3', 0.2, 'effective_radius_um', 8, 'fog', 'any').fog_db, 2.9916, -1e-3);
assert(fogtab_link(140, NaN, 'elevation_deg', 30, 'height_km', 20, 'visibility_km', Inf, 'fog', 'sea', 'fog_top_km', 0.2, 'clouds', []).fog_db, 0);
assert(fogtab_link(140, [], 'elevation_deg', 30, 'height_km', 20, 'visibility_km', Inf, 'fog', 'sea').fog_db, 0);
assert(fogtab_link(193414, 1, 'divergence_mrad', 1, 'aperture_m', 0.1, 'tx_gain_dbi', 0, 'budget_db', 40).spreading_db, 20, -1e-6);
assert(fogtab_link(300, 1, 'rain_mm_h', 50, 'rain_mm_h', 2).rain_db, 2.5167, -1e-3);
assert(size(fogtab_link(zeros(0, 3), 1).total_db), [0, 3]);
assert(size(fogtab_link(300, []).total_db), [0, 0]);

has_identifier('fogtab:outOfRange', 300, 1, 'lwc_g_m3', 200);
has_identifier('fogtab:outOfRange', 300, 1, 'lwc_g_m3', 0.2, 'effective_radius_um', 0);
has_identifier('fogtab:outOfRange', 0.5, 1);
has_identifier('fogtab:badInput', 300, 1, 'visibility_km', 0.1);
has_identifier('fogtab:badInput', 300, 1, 'visibility_km', 0.1, 'fog', 'soup');
has_identifier('fogtab:badInput', 300, 1, 'budget_db', 100, 'power_dbm', 0);
has_identifier('fogtab:badInput', 300, 1, 'rain_mm_h', NaN);
has_identifier('fogtab:badInput', 300, 1, 'rain_mm_h', '5');
has_identifier('fogtab:badInput', 300, 1, 'fog', 5);
has_identifier('fogtab:badInput', 300, 1, 'table', 'absent.h5');
