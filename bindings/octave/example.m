frequencies_ghz = [140; 300; 850];
visibilities_km = [0.05, 0.1, 0.5];
db_per_km = fogtab_attenuation(frequencies_ghz, visibilities_km, 'advection');
fprintf('%6.2f %6.2f %6.2f\n', db_per_km');

link = fogtab_link([140, 300], 0.5, 'visibility_km', 0.1, 'fog', 'sea', 'rain_mm_h', 25);
fprintf('%6.2f %6.2f %6.2f\n', [link.gas_db; link.fog_db; link.rain_db]);
