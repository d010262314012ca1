using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Products;

/// <summary>Our columns as the CF conventions describe them.</summary>
internal static class CfVariables
{
    private static readonly Dictionary<string, string> StandardNames = new()
    {
        ["time"] = "time",
        ["latitude"] = "latitude",
        ["longitude"] = "longitude",
        ["quality"] = "status_flag",
        ["phase"] = "thermodynamic_phase_of_cloud_water_particles_at_cloud_top",
        ["cloud_temperature_k"] = "air_temperature_at_effective_cloud_top_defined_by_infrared_radiation",
        ["cloud_pressure_hpa"] = "pressure_at_effective_cloud_top_defined_by_infrared_radiation",
        ["cloud_height_m"] = "cloud_top_altitude",
        ["emissivity_11"] = "cloud_longwave_emissivity",
        ["optical_depth"] = "atmosphere_optical_thickness_due_to_cloud",
        ["liquid_optical_depth"] = "atmosphere_optical_thickness_due_to_cloud_liquid_water",
        ["liquid_water_path_gm2"] = "atmosphere_mass_content_of_cloud_liquid_water",
        ["ice_water_path_gm2"] = "atmosphere_mass_content_of_cloud_ice",
        ["bt_11_k"] = "toa_brightness_temperature",
        ["clear_bt_11_k"] = "toa_brightness_temperature_assuming_clear_sky",
    };

    /// <summary>Null for a column of text, which is the same throughout a file.</summary>
    /// <param name="isFromAbove">False for a site, which does not see a cloud's top.</param>
    public static NetCdfVariable? Of(RecordBatch batch, Field field, int[] dimensions, DateTime epoch, bool isFromAbove)
    {
        var (name, unit) = (field.Name, field.Metadata?.GetValueOrDefault(BatchBuilder.UnitKey) ?? "");
        var isSd = name.EndsWith("_sd", StringComparison.Ordinal);
        List<(string, object)> attributes = [("long_name", name.Replace('_', ' ')), ("comment", field.Metadata?.GetValueOrDefault(BatchBuilder.MeaningKey) ?? "")];
        if (StandardNames.GetValueOrDefault(isSd ? name[..^3] : name) is { } standard && (isFromAbove || !standard.Contains("_top", StringComparison.Ordinal)))
        {
            attributes.Add(("standard_name", isSd ? standard + " standard_error" : standard));
        }

        attributes.AddRange(unit.Length > 0 ? [("units", unit.Replace("µ", "u").Replace("/m²", " m-2").Replace("degrees ", "degrees_"))] : []);
        attributes.AddRange(batch.Schema.GetFieldByName(name + "_sd") is null ? [] : [("ancillary_variables", $"{name}_sd quality")]);
        attributes.AddRange(name is "time" or "latitude" or "longitude" ? [] : [("coordinates", "time latitude longitude")]);
        Quality[] flags = [.. Enum.GetValues<Quality>().Skip(1)];
        return batch.Column(name) switch
        {
            FloatArray => new(name, NetCdfType.Float, dimensions, [.. attributes, ("_FillValue", new[] { double.NaN })], double.NaN),
            Int32Array => new(name, NetCdfType.Int, dimensions, attributes),
            TimestampArray => new(name, NetCdfType.Double, dimensions, [.. attributes, ("units", FormattableString.Invariant($"milliseconds since {epoch:yyyy-MM-dd} 00:00:00")), ("calendar", "standard")], double.NaN),

            // A fill value would make xarray turn the flags into floats, so a cell that no pixel reached is flagged as having no data.
            UInt32Array => new(name, NetCdfType.Int, dimensions,
                [.. attributes, ("flag_masks", System.Array.ConvertAll(flags, flag => (double)flag)), ("flag_meanings", string.Join(' ', flags.Select(Names.Of)))], (double)Quality.NoData),
            DictionaryArray { Dictionary: StringArray names } => new(name, NetCdfType.Byte, dimensions,
                [.. attributes, ("flag_values", Enumerable.Range(0, names.Length).Select(value => (double)value).ToArray()), ("flag_meanings", string.Join(' ', (IEnumerable<string?>)names))]),
            _ => null,
        };
    }

    public static double[] Values(RecordBatch batch, string name, DateTime epoch) => batch.Column(name) switch
    {
        TimestampArray times => System.Array.ConvertAll(times.Values.ToArray(), value => (double)(value - epoch.UnixMilliseconds())),
        UInt32Array flags => System.Array.ConvertAll(flags.Values.ToArray(), value => (double)value),
        DictionaryArray { Indices: Int8Array indices } => System.Array.ConvertAll(indices.Values.ToArray(), value => (double)value),
        _ => System.Array.ConvertAll(batch.RequiredFloats(name), value => (double)value),
    };
}
