using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Tables;

/// <summary>Puts published measurements into the form that the product reads.</summary>
internal static class PublishedConstants
{
    /// <summary>The AFGL atmospheres on the pressure grid.</summary>
    public static Dictionary<string, float[]> Climatology(string data)
    {
        var tables = new Dictionary<string, float[]>();
        foreach (var atmosphere in CsvFile.Read(Path.Combine(data, "microwave", "afgl_atmospheres.csv")).GroupBy(row => row.Text("atmosphere")))
        {
            CsvRow[] levels = [.. atmosphere.OrderBy(row => row["p_hPa"])];
            var logHpa = Array.ConvertAll(levels, row => MathF.Log(row["p_hPa"]));
            Add("temperature", row => row["T_K"]);
            Add("h2o", row => Humidity.FromPpmv(row["h2o_ppmv"]));
            Add("o3", row => row["o3_ppmv"]);

            void Add(string quantity, Func<CsvRow, float> value)
            {
                var logs = Array.ConvertAll(levels, row => MathF.Log(value(row)));
                tables[$"{atmosphere.Key}/{quantity}"] = Array.ConvertAll(PressureGrid.LogHpa, level => MathF.Exp(Interpolation.Linear(logHpa, logs, level)));
            }
        }

        return tables;
    }

    public static Dictionary<string, float[]> Indices(string data)
    {
        var tables = new Dictionary<string, float[]>();
        Add("ice", Read("index_ice_warren_brandt_2008.csv"));
        Add("water298", Read("index_water_hale_querry_1973.csv"));
        foreach (var spectrum in Read("index_water_supercooled_rowe_2020.csv").GroupBy(row => row.Text("temperature_K")))
        {
            Add("water" + spectrum.Key, spectrum);
        }

        return tables;

        IEnumerable<CsvRow> Read(string file) => CsvFile.Read(Path.Combine(data, "optics", file));

        void Add(string name, IEnumerable<CsvRow> spectrum)
        {
            CsvRow[] rows = [.. spectrum.OrderBy(row => row["wavelength_um"])];
            tables[name + "/wavelength"] = Array.ConvertAll(rows, row => row["wavelength_um"]);
            tables[name + "/n"] = Array.ConvertAll(rows, row => row["n"]);
            tables[name + "/log_k"] = Array.ConvertAll(rows, row => MathF.Log(row["k"]));
        }
    }
}
