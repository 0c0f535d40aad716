function db_per_km = fogtab_attenuation(frequency_ghz, visibility_km, fog, temperature_c, varargin)
% FOGTAB_ATTENUATION  The one-way loss to fog droplets, in dB/km.
%
%   fogtab_attenuation(frequency_ghz, visibility_km, fog)
%   fogtab_attenuation(frequency_ghz, visibility_km, fog, temperature_c, name, value, ...)
%
%   The numbers may be arrays of compatible sizes. Visibility is at 2 % contrast, and
%   temperature_c is 10 if it is left out. fog is 'advection', 'radiation', 'shettle-fenn-1' to
%   'shettle-fenn-4', or a table's own.
%
%   'OutOfRange'  'error' (the default), 'clamp' or 'nan'
%   'Table'       the path of a .fogtab or HDF5 table, in place of the built-in ones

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
    error('fogtab:badInput', 'frequency, visibility and temperature must be real numbers');
  end
  if ~(ischar(fog) && isrow(fog)) && ~(isstring(fog) && isscalar(fog))
    error('fogtab:badInput', 'fog must be one name, such as ''advection''');
  end
  numbers = cellfun(@(x) full(double(x)), numbers, 'UniformOutput', false);
  blank = zeros(size(numbers{1} + numbers{2} + numbers{3}));
  db_per_km = fogtab_mex(numbers{1} + blank, numbers{2} + blank, numbers{3} + blank, ...
                         char(fog), action, char(options.Results.Table));
end
