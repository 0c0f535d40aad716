function link = fogtab_link(frequency_ghz, distance_km, varargin)
% FOGTAB_LINK  A link's losses to spreading, gas, fog and rain.
%
%   link = fogtab_link(frequency_ghz, distance_km, name, value, ...)
%
%   The numbers may be arrays of compatible sizes, and each field of link has their size:
%   free_space_db, spreading_db, gas_db, fog_db, rain_db, total_db, received_dbm, margin_db,
%   max_range_m, phase_rad, excess_delay_ps, noise_temperature_k, fog_low_db, lwc_g_m3,
%   effective_radius_um, distance_m, elevation_deg, height_km, cloud_db and cloud_low_db. What was
%   not asked, or has no model, is NaN. link.notes says what the figures rest on. Snow, turbulence
%   and pointing are left out.
%
%   'visibility_km', 'fog'       as for fogtab_attenuation, or the fog 'any'; with neither, no fog
%   'lwc_g_m3'                   with 'visibility_km', 'effective_radius_um' or 'fog'; alone, a range
%   'temperature_c', 'humidity_percent', 'pressure_hpa'       10, 100 and 1013.25 by default
%   'dew_point_c', 'vapour_g_m3' either, in place of the humidity
%   'rain_mm_h', 'rain_model', 'polarisation'
%   'gas_db_per_km'              in place of every gas model
%   'lines', 'continuum'         a HITRAN file and MT_CKD's, in place of the built-in lines
%   'divergence_mrad', 'aperture_m'       a beam; or 'target_m2', a radar
%   'budget_db'                  or 'power_dbm', 'tx_gain_dbi', 'rx_gain_dbi', 'sensitivity_dbm'
%   'table'                      the path of a table of fog, in place of the built-in ones
%
%   A slant path takes two of 'elevation_deg', 'height_km' and distance_km, which may be [].
%
%   'ground_km'                  above the sea; the weather holds there, and other heights are above it
%   'fog_top_km', 'rain_top_km'  fog needs its top, and rain's follows from the temperature
%   'clouds'                     a row for each: [base_km, top_km, lwc_g_m3], and perhaps a radius in um

  % In the order that fogtab_mex reads them.
  numbers = struct('frequency_ghz', {frequency_ghz}, 'distance_km', {distance_km}, ...
                   'visibility_km', Inf, 'temperature_c', 10, 'humidity_percent', 100, ...
                   'pressure_hpa', NaN, 'rain_mm_h', 0, 'gas_db_per_km', NaN, ...
                   'divergence_mrad', 0, 'aperture_m', 0, 'target_m2', 0, 'budget_db', NaN, ...
                   'power_dbm', NaN, 'tx_gain_dbi', 0, 'rx_gain_dbi', 0, 'sensitivity_dbm', NaN, ...
                   'lwc_g_m3', NaN, 'effective_radius_um', 0, 'dew_point_c', NaN, 'vapour_g_m3', NaN, ...
                   'elevation_deg', NaN, 'height_km', NaN, 'ground_km', 0, 'fog_top_km', NaN, ...
                   'rain_top_km', NaN);
  clouds = zeros(0, 4);
  texts = struct('fog', 'any', 'rain_model', '', 'polarisation', '', 'table', '', 'lines', '', 'continuum', '');
  if mod(numel(varargin), 2) ~= 0
    error('fogtab:badInput', 'names and values must come in pairs');
  end
  names = cellfun(@(name) lower(char(name)), varargin(1:2:end), 'UniformOutput', false);
  for place = 1:numel(names)
    [name, value] = deal(names{place}, varargin{2 * place});
    if isfield(texts, name) && (ischar(value) || isstring(value))
      texts.(name) = char(value);
    elseif isfield(texts, name)
      error('fogtab:badInput', '%s must be text', name);
    elseif strcmp(name, 'clouds')
      clouds = cloud_rows(value);
    elseif ~isfield(numbers, name)
      error('fogtab:badInput', 'there is no argument ''%s''; see help fogtab_link', name);
    elseif isnumeric(value) && any(isnan(value(:)))
      error('fogtab:badInput', '%s holds NaN', name);
    elseif strcmp(name, 'effective_radius_um') && any(value(:) == 0)
      error('fogtab:outOfRange', '%s must be above zero', name);
    else
      numbers.(name) = value;
    end
  end
  needs = {'rain_model', 'rain_mm_h'; 'polarisation', 'rain_mm_h'; 'continuum', 'lines'; ...
           'effective_radius_um', 'lwc_g_m3'; 'rain_top_km', 'rain_mm_h'};
  if sum(ismember({'humidity_percent', 'dew_point_c', 'vapour_g_m3'}, names)) > 1
    error('fogtab:badInput', 'give only one of humidity_percent, dew_point_c and vapour_g_m3');
  end
  if ~any(ismember({'elevation_deg', 'height_km'}, names))
    needs = [needs; {'ground_km'; 'fog_top_km'; 'rain_top_km'; 'clouds'}, repmat({'elevation_deg'}, 4, 1)];
  elseif isempty(distance_km)
    numbers.distance_km = NaN;
  end
  if ~ismember('lwc_g_m3', names)
    needs = [{'visibility_km', 'fog'; 'fog', 'visibility_km'; 'fog_top_km', 'visibility_km'}; needs];
  end
  lacking = find(ismember(needs(:, 1), names) & ~ismember(needs(:, 2), names), 1);
  if lacking
    error('fogtab:badInput', '%s needs %s beside it', needs{lacking, :});
  end

  numbers = struct2cell(numbers);
  if ~all(cellfun(@(x) isnumeric(x) && isreal(x), numbers))
    error('fogtab:badInput', 'the numbers must be real');
  end
  blank = 0;
  for place = 1:numel(numbers)
    blank = blank + zeros(size(numbers{place}));
  end
  numbers = cellfun(@(x) full(double(x)) + blank, numbers, 'UniformOutput', false);
  texts = struct2cell(texts);
  link = fogtab_mex(numbers{:}, texts{:}, clouds.');
end

function rows = cloud_rows(value)
  if isempty(value)
    rows = zeros(0, 4);
  elseif ~isnumeric(value) || ~isreal(value) || ~ismatrix(value) || ~any(size(value, 2) == [3, 4])
    error('fogtab:badInput', 'clouds takes rows of [base_km, top_km, lwc_g_m3], and perhaps a radius in um');
  else
    rows = [full(double(value)), zeros(size(value, 1), 4 - size(value, 2))];
  end
end
