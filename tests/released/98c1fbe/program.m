% Links in Octave, as released. REFERENCE names tests/reference.
link = fogtab_link(300, [0.5, 1], 'visibility_km', 0.1, 'fog', 'sea', 'temperature_c', 10, ...
                   'humidity_percent', 100, 'pressure_hpa', 1013.25, 'rain_mm_h', 2, ...
                   'rain_model', 'p838', 'polarisation', 'circular', 'budget_db', 160);
found = [link.free_space_db; link.spreading_db; link.gas_db; link.fog_db; link.rain_db; link.total_db; ...
         link.margin_db; link.max_range_m; link.phase_rad; link.excess_delay_ps; link.noise_temperature_k];
assert(found(:, 2)', [141.99, 141.99, 7.2042, 6.4565, 2.5167, 158.168, 1.8323, 1074.6, 16.354, 32.981, 269.35], -1e-3);
assert(isempty(link.notes) && all(isnan([link.received_dbm, link.fog_low_db])));

radar = fogtab_link(300, 0.5, 'visibility_km', 0.1, 'fog', 'any', 'target_m2', 2.5, 'power_dbm', 10, ...
                    'tx_gain_dbi', 45, 'rx_gain_dbi', 44, 'sensitivity_dbm', -110);
assert([radar.fog_low_db, radar.fog_db, radar.received_dbm], [1.0522, 7.9168, 99 - radar.total_db], -1e-3);
assert(fogtab_link(193414, 1, 'divergence_mrad', 1, 'aperture_m', 0.1, 'gas_db_per_km', 0.2).total_db, 20.2, -1e-3);
assert(fogtab_link(3100, 0.01, 'lines', fullfile(getenv('REFERENCE'), 'lines.par')).gas_db, 1018.88, -1e-3);
table = fullfile(getenv('REFERENCE'), '..', 'frozen', 'names-v1.h5');
assert(fogtab_link(300, 1, 'visibility_km', 0.1, 'fog', 'a', 'table', table).fog_db > 7);
