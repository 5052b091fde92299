using System.Text.RegularExpressions;

namespace PiisDsl.Tests.Architecture;

public sealed class FolderTests
{
    /// <summary>A folder may use those before it. The types at the root are the public API, which uses them all.</summary>
    static readonly string[] Layers =
    [
        "Attributes", "Bdd", "Running", "Execution", "Symbolic", "Relations", "Structures", "Checking", "Lemmas", "Traces", "Validation",
        "Counters", "Proofs", "Numbers", "Drivers", "Reports", "Exports", "CompilerServices",
    ];

    static readonly string Runtime = Repository.PathOf("Runtime");

    [Fact]
    public void Every_folder_of_the_runtime_has_a_place_in_the_order() => Assert.Empty(
        Directory.GetDirectories(Runtime).Select(Path.GetFileName).Except([.. Layers, "bin", "obj", "build", "Precompiler"]));

    [Fact]
    public void No_folder_uses_a_later_one()
    {
        var uses = (from source in Sources()
                    from mention in Regex.Matches(source.Code, @"\bPiisDsl\.(\w+)")
                    select (source.File, source.Layer, Used: Array.IndexOf(Layers, mention.Groups[1].Value))).ToList();

        Assert.Contains(uses, use => use.Used >= 0 && use.Used < use.Layer);
        Assert.Empty(uses.Where(use => use.Used > use.Layer).Select(use => $"{use.File} uses {Layers[use.Used]}"));
    }

    [Fact]
    public void Only_reports_and_later_folders_know_specs_and_verdicts()
    {
        var users = Sources().Where(source => Regex.IsMatch(source.Code, @"\b(Specification|Verdict|Counterexample|Phrases)\b")).ToList();

        Assert.NotEmpty(users);
        Assert.Empty(users.Where(source => source.Layer < Array.IndexOf(Layers, "Reports")).Select(source => source.File));
    }

    static IEnumerable<(string File, int Layer, string Code)> Sources() =>
        from layer in Layers.Index()
        let folder = Path.Combine(Runtime, layer.Item)
        where Directory.Exists(folder)
        from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
        select (Path.GetFileName(file), layer.Index, Regex.Replace(File.ReadAllText(file), "//.*", ""));
}
