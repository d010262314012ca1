using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Physics.Scattering;
using static StreamRetrieval.Physics.Microwave.IceLayerTable;

namespace StreamRetrieval.Tables;

/// <summary>The published microwave constants, row by row, and the scattering solver's answers for <see cref="IceLayerTable"/>.</summary>
internal static class MicrowaveTables
{
    public static Dictionary<string, float[]> Build(string folder)
    {
        var tables = new Dictionary<string, float[]> { ["water"] = Rows("h2o_lines.csv"), ["oxygen"] = Rows("o2_lines.csv"), ["wind"] = Rows("sea_wind_coefficients.csv") };
        var hemisphere = Legendre.Quadrature(6);
        double[] cosines = [.. Enumerable.Range(0, Angles).Select(angle => Math.Exp(-angle * LogSecantStep)), .. hemisphere.Select(point => point.Node)];
        var layers = (
            from slice in Enumerable.Range(0, Asymmetries)
            from albedo in Enumerable.Range(0, Albedos)
            let solver = new DoublingSolver(Math.Min(1 - Math.Pow(albedo / (Albedos - 1.0), 2), 0.999999), slice * AsymmetryStep, cosines, streams: 8)
            from node in Enumerable.Range(0, Depths)
            let thickness = Math.Max(Deepest * node / (Depths - 1.0), 1e-7)
            select (Depth: thickness / (1 - thickness), Along: solver.Responses(thickness / (1 - thickness), 1)[0])).ToList();
        for (var angle = 0; angle < Angles; angle++)
        {
            tables[$"layer/{angle}"] = [.. layers.SelectMany(layer => new[]
            {
                layer.Along[angle].Transmissivity - Math.Exp(-layer.Depth / cosines[angle]), layer.Along[angle].Reflectivity,
                Flux(layer.Along, one => one.Transmissivity), Flux(layer.Along, one => one.Reflectivity),
            }).Select(value => (float)(Math.Round(value * 16384) / 16384))];
        }

        return tables;

        float[] Rows(string file) => [.. CsvFile.Read(Path.Combine(folder, file)).SelectMany(row => row.Columns.OrderBy(column => column.Value).Select(column => row[column.Key]))];
        double Flux(LayerResponse[] along, Func<LayerResponse, double> part) => hemisphere.Zip(along.Skip(Angles), (point, one) => 2 * point.Node * point.Weight * part(one)).Sum();
    }
}
