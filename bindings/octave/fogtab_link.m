function link = fogtab_link(frequency_ghz, distance_km, varargin)
% FOGTAB_LINK  A link's losses to spreading, gas, fog and rain.
%
%   link = fogtab_link(frequency_ghz, distance_km, name, value, ...)
%
%   The names are the arguments of Python's fogtab.link, and each ends in the unit of its value.
%   Numbers may be arrays of compatible sizes. Each field of link then has that size, and is NaN
%   where it was not asked for or has no model. The main fields are spreading_db, gas_db, fog_db,
%   rain_db, total_db and margin_db. link.notes lists the assumptions behind them.
%
%     link = fogtab_link(300, 1, 'visibility_km', 0.1, 'fog', 'sea', 'budget_db', 155)
%     link = fogtab_link(140, [], 'elevation_deg', 30, 'height_km', 5, 'clouds', [1, 1.5, 0.3])
%     link = fogtab_link([], 0.5, 'wavelength_um', 1.55, 'lwc_g_m3', 0.2)
%
%   'clouds' has one row for each cloud: [base_km, top_km, lwc_g_m3], and optionally an effective
%   radius in um. An unknown name gives an error that lists all of the names.

  if mod(numel(varargin), 2) ~= 0
    error('fogtab:badInput', 'names and values must come in pairs');
  end
  given = cellfun(@(name) lower(char(name)), varargin(1:2:end), 'UniformOutput', false);
  [names, last] = unique([{'frequency_ghz', 'distance_km'}, given], 'last');
  values = [{frequency_ghz, distance_km}, varargin(2:2:end)];
  values = values(last);
  has = @(name) any(strcmp(names, name));
  is_slant = has('elevation_deg') || has('height_km');

  [keys, inputs, blank] = deal({}, {}, 0);
  for place = 1:numel(names)
    [name, value] = deal(names{place}, values{place});
    is_optional = (is_slant && strcmp(name, 'distance_km')) || (has('wavelength_um') && strcmp(name, 'frequency_ghz'));
    if strcmp(name, 'clouds')
      entries = cloud_texts(value);
    elseif ischar(value) || isstring(value)
      % A water content needs no fog type, so 'any' says nothing beside it.
      is_void = strcmp(name, 'fog') && strcmpi(value, 'any') && has('lwc_g_m3');
      entries = repmat({char(value)}, 1, ~is_void && ~isempty(char(value)));
    elseif ~isnumeric(value) || ~isreal(value)
      error('fogtab:badInput', '%s must be real numbers or text', name);
    elseif any(isnan(value(:))) && any(strcmp(given, name))
      error('fogtab:badInput', '%s holds NaN', name);
    elseif isempty(value) && is_optional
      entries = {};
    else
      entries = {full(double(value))};
      blank = blank + zeros(size(value));
    end
    keys = [keys, repmat({name}, 1, numel(entries))];
    inputs = [inputs, entries];
  end

  % In an array, some values mean that the element lacks the input.
  is_clear = false;
  if any(strcmp(keys, 'visibility_km')) && has('fog') && ~has('lwc_g_m3')
    is_clear = inputs{strcmp(keys, 'visibility_km')} == Inf;
  end
  absent = cell(size(keys));
  for place = 1:numel(keys)
    value = inputs{place};
    switch keys{place}
      case {'divergence_mrad', 'aperture_m', 'target_m2', 'tx_gain_dbi', 'rx_gain_dbi'}
        lacks = value == 0;
      case 'visibility_km'
        lacks = value == Inf;
      case 'distance_km'
        lacks = is_slant & isnan(value);
      otherwise
        lacks = false;
    end
    if ischar(value)
      lacks = false;
    else
      inputs{place} = value + blank;
    end
    absent{place} = blank + (lacks | (is_clear & any(strcmp(keys{place}, {'fog', 'fog_top_km'}))));
  end
  link = fogtab_mex(keys, inputs, absent, blank);
end

function texts = cloud_texts(value)
  if ischar(value) || isstring(value)
    texts = reshape(cellstr(value), 1, []);
    texts = texts(~cellfun(@isempty, texts));
    return;
  elseif ~isempty(value) && (~isnumeric(value) || ~isreal(value) || ~ismatrix(value) || ~any(size(value, 2) == [3, 4]))
    error('fogtab:badInput', 'clouds takes rows of [base_km, top_km, lwc_g_m3], and perhaps a radius in um');
  end
  texts = cell(1, size(value, 1) * ~isempty(value));
  for row = 1:numel(texts)
    texts{row} = sprintf('%.17gkm..%.17gkm:%.17gg/m3', full(value(row, 1:3)));
    if size(value, 2) == 4 && value(row, 4) ~= 0
      texts{row} = sprintf('%s:%.17gum', texts{row}, full(value(row, 4)));
    end
  end
end
