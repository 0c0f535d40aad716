function link = fogtab_link(frequency_ghz, distance_km, varargin)
% FOGTAB_LINK  Path loss and link budget with gaseous absorption, fog, cloud and rain.
%
%   link = fogtab_link(frequency_ghz, distance_km, name, value, ...)
%
%   frequency_ghz is the carrier frequency in GHz, and may be [] if 'wavelength_um' is given.
%   distance_km is the path length in km. A slant path takes two of distance_km, 'elevation_deg'
%   and 'height_km'; pass [] for the distance if you give the other two. It may instead take
%   distance_km with the heights of its two antennas.
%
%   The names are the arguments of fogtab.link in Python. Each numeric one ends in its unit:
%     Fog          'visibility_km' (at 2 % contrast, unless 'contrast_percent' is 5) with 'fog',
%                  which is a fog type (see FOGTAB_ATTENUATION) or 'any' for the worst case
%     Measured fog 'lwc_g_m3' (liquid water content), 'effective_radius_um', 'measured_db_per_km',
%                  'measured_frequency_ghz', 'measured_wavelength_um', and 'spectrum' (a file
%                  with a droplet size distribution)
%     Model fields 'cloud_water_kg_kg', 'droplets_per_cm3', 'specific_humidity_kg_kg'
%     Rain         'rain_mm_h' (0 to 200), 'rain_model', 'polarisation'
%     Atmosphere   'temperature_c' (default 10), 'pressure_hpa' (default 1013.25 at sea level),
%                  and one of 'humidity_percent' (default 100), 'dew_point_c' and 'vapour_g_m3';
%                  'gas_db_per_km' replaces the model of gaseous absorption
%     FSO beam     'divergence_mrad' (full angle), 'aperture_m' (receiver diameter)
%     Radar        'target_m2' (radar cross-section)
%     Link budget  'budget_db' (maximum path loss), or 'power_dbm' with 'tx_gain_dbi',
%                  'rx_gain_dbi' and 'sensitivity_dbm'
%     Slant path   'elevation_deg', 'height_km', 'ground_km', 'fog_top_km', 'rain_top_km', 'clouds'
%     Two antennas 'tx_height_m', 'rx_height_m' (above the ground)
%     Files        'table', 'rain_table', 'lines' (HITRAN), 'continuum' (MT_CKD), 'profile' (the
%                  atmosphere by height, from a radiosonde or a weather model)
%
%   'clouds' has one row per cloud layer: [base_km, top_km, lwc_g_m3], with an optional fourth
%   column for the effective radius in um.
%
%   Numeric inputs may be arrays of compatible sizes, and each numeric field of link then has their
%   broadcast size. A visibility of Inf means no fog for that element. A divergence, aperture or
%   radar cross-section of 0 means no beam or no radar.
%
%   The main fields of link follow. A result that was not requested, or that no model provides,
%   is NaN.
%     spreading_db  Free-space path loss, or the geometric loss of a beam or a radar
%     gas_db        Gaseous absorption
%     fog_db        Fog attenuation. If the fog type or droplet size is unknown, it is the highest
%                   of a range of models, and fog_low_db is the lowest.
%     cloud_db      Cloud attenuation on a slant path
%     rain_db       Rain attenuation
%     total_db      Total path loss
%     received_dbm  Received power
%     margin_db     Link margin
%     max_range_m   Maximum range
%     sky_temperature_k  What the lower antenna of a slant path sees, for a noise budget
%     notes         Text with one line per assumption behind the results
%
%   A value outside its range raises the error fogtab:outOfRange. Missing or conflicting inputs
%   raise fogtab:badInput.
%
%   Examples:
%     link = fogtab_link(300, 1, 'visibility_km', 0.1, 'fog', 'sea', 'budget_db', 155)
%     link = fogtab_link(140, [], 'elevation_deg', 30, 'height_km', 5, 'clouds', [1, 1.5, 0.3])
%     link = fogtab_link([], 0.5, 'wavelength_um', 1.55, 'lwc_g_m3', 0.2)
%
%   See also FOGTAB_ATTENUATION.

  if mod(numel(varargin), 2) ~= 0
    error('fogtab:badInput', 'the arguments after distance_km must be name-value pairs');
  end
  given = cellfun(@(name) lower(char(name)), varargin(1:2:end), 'UniformOutput', false);
  [names, last] = unique([{'frequency_ghz', 'distance_km'}, given], 'last');
  values = [{frequency_ghz, distance_km}, varargin(2:2:end)];
  values = values(last);
  has = @(name) any(strcmp(names, name));
  is_slant = has('elevation_deg') || has('height_km');
  has_water = has('lwc_g_m3') || has('cloud_water_kg_kg');

  % Where there is no water, a weather model has no droplet size.
  may_be_nan = {'effective_radius_um', 'droplets_per_cm3'};

  [keys, inputs, broadcast_zeros] = deal({}, {}, 0);
  for index = 1:numel(names)
    [name, value] = deal(names{index}, values{index});
    is_optional = (is_slant && strcmp(name, 'distance_km')) || (has('wavelength_um') && strcmp(name, 'frequency_ghz'));
    if strcmp(name, 'clouds')
      entries = cloud_texts(value);
    elseif ischar(value) || isstring(value)
      % A liquid water content needs no fog type, so 'any' is dropped.
      is_redundant = strcmp(name, 'fog') && strcmpi(value, 'any') && has_water;
      entries = repmat({char(value)}, 1, ~is_redundant && ~isempty(char(value)));
    elseif ~isnumeric(value) || ~isreal(value)
      error('fogtab:badInput', '%s must be real numbers or text', name);
    elseif any(isnan(value(:))) && any(strcmp(given, name)) && ~any(strcmp(name, may_be_nan))
      error('fogtab:badInput', '%s must not contain NaN', name);
    elseif isempty(value) && is_optional
      entries = {};
    else
      entries = {full(double(value))};
      broadcast_zeros = broadcast_zeros + zeros(size(value));
    end
    keys = [keys, repmat({name}, 1, numel(entries))];
    inputs = [inputs, entries];
  end

  % Some values, such as a visibility of Inf, mean that the input is absent for that element.
  is_clear = false;
  if any(strcmp(keys, 'visibility_km')) && has('fog') && ~has_water
    is_clear = inputs{strcmp(keys, 'visibility_km')} == Inf;
  end
  absent = cell(size(keys));
  for index = 1:numel(keys)
    value = inputs{index};
    switch keys{index}
      case {'divergence_mrad', 'aperture_m', 'target_m2', 'tx_gain_dbi', 'rx_gain_dbi'}
        is_absent = value == 0;
      case 'visibility_km'
        is_absent = value == Inf;
      case 'distance_km'
        is_absent = is_slant & isnan(value);
      otherwise
        is_absent = false;
    end
    if ischar(value)
      is_absent = false;
    else
      inputs{index} = value + broadcast_zeros;
    end
    absent{index} = broadcast_zeros + (is_absent | (is_clear & any(strcmp(keys{index}, {'fog', 'fog_top_km'}))));
  end
  link = fogtab_mex(keys, inputs, absent, broadcast_zeros);
end

% Converts each cloud layer to the BASE..TOP:LWC[:RADIUS] text that the C library parses.
function texts = cloud_texts(value)
  if ischar(value) || isstring(value)
    texts = reshape(cellstr(value), 1, []);
    texts = texts(~cellfun(@isempty, texts));
    return;
  elseif ~isempty(value) && (~isnumeric(value) || ~isreal(value) || ~ismatrix(value) || ~any(size(value, 2) == [3, 4]))
    error('fogtab:badInput', 'clouds must have rows of [base_km, top_km, lwc_g_m3], with an optional fourth column for the effective radius in um');
  end
  texts = cell(1, size(value, 1) * ~isempty(value));
  for row = 1:numel(texts)
    texts{row} = sprintf('%.17gkm..%.17gkm:%.17gg/m3', full(value(row, 1:3)));
    if size(value, 2) == 4 && value(row, 4) ~= 0
      texts{row} = sprintf('%s:%.17gum', texts{row}, full(value(row, 4)));
    end
  end
end
