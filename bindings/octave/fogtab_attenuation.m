function db_per_km = fogtab_attenuation(frequency_ghz, visibility_km, fog, temperature_c, varargin)
% FOGTAB_ATTENUATION  Specific attenuation of fog in dB/km, from Mie scattering tables.
%
%   db_per_km = fogtab_attenuation(frequency_ghz, visibility_km, fog)
%   db_per_km = fogtab_attenuation(frequency_ghz, visibility_km, fog, temperature_c)
%   db_per_km = fogtab_attenuation(frequency_ghz, visibility_km, fog, temperature_c, name, value, ...)
%
%   The result is one-way and does not include gaseous absorption. The numeric inputs may be
%   arrays of compatible sizes, and the result then has their broadcast size.
%
%   Inputs, with the ranges of the built-in tables:
%     frequency_ghz  Frequency in GHz, from 10 GHz to 856 THz (a wavelength of 0.35 um).
%     visibility_km  Visibility in km at 2 % contrast, from 0.01 to 100 km (to 10 km above
%                    15 THz). Multiply a weather station's value, at 5 % contrast, by 1.31.
%     fog            Fog type: 'advection' (or 'sea'), 'radiation' (or 'inland'),
%                    'shettle-fenn-1' to 'shettle-fenn-4', or a type from your own table.
%     temperature_c  Droplet temperature, from -30 to 50 degrees Celsius. The default is 10.
%                    It has no effect above 15 THz.
%
%   Options:
%     'OutOfRange'   What to do with an input outside the table's range: 'error' (the default),
%                    'clamp' to use the nearest valid value, or 'nan' to return NaN.
%     'Table'        Path of a .fogtab or HDF5 table to use instead of the built-in tables.
%
%   An input outside the table's range raises the error fogtab:outOfRange. An unknown fog type or
%   an unreadable table raises fogtab:badInput.
%
%   Example:
%     fogtab_attenuation(300, 0.1, 'advection')   % 6.456 dB/km at 300 GHz and 100 m visibility
%
%   See also FOGTAB_LINK.

  narginchk(3, 8);
  if nargin < 4
    temperature_c = 10;
  end
  options = inputParser;
  options.FunctionName = 'fogtab_attenuation';
  options.addParameter('OutOfRange', 'error');
  options.addParameter('Table', '');
  options.parse(varargin{:});
  action = validatestring(options.Results.OutOfRange, {'error', 'clamp', 'nan'});

  numbers = {frequency_ghz, visibility_km, temperature_c};
  if ~all(cellfun(@(x) isnumeric(x) && isreal(x), numbers))
    error('fogtab:badInput', 'frequency_ghz, visibility_km and temperature_c must be real numbers');
  end
  if ~(ischar(fog) && isrow(fog)) && ~(isstring(fog) && isscalar(fog))
    error('fogtab:badInput', 'fog must be the name of one fog type, such as ''advection''');
  end
  numbers = cellfun(@(x) full(double(x)), numbers, 'UniformOutput', false);
  broadcast_zeros = zeros(size(numbers{1} + numbers{2} + numbers{3}));
  db_per_km = fogtab_mex(numbers{1} + broadcast_zeros, numbers{2} + broadcast_zeros, ...
                         numbers{3} + broadcast_zeros, char(fog), action, char(options.Results.Table));
end
