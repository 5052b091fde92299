using System.Reflection;
using System.Runtime.Loader;

namespace PiisDsl.Tests.Generator;

/// <summary>
/// The folder Released has a library's source and what the generator of release 0.1.0 wrote for it. They are compiled here without a
/// generator, and must give what they gave on that release's runtime. Those files never change.
/// </summary>
public class ReleasedLibraryTests
{
    static readonly Lazy<Assembly> Library = new(() =>
    {
        string[] files = Directory.GetFiles(Repository.PathOf("Tests/Generator/Released"));
        using var image = new MemoryStream();
        var result = GeneratorRun.Compile([.. files.Select(File.ReadAllText)]).Emit(image);
        Assert.True(result.Success, string.Join("\n", result.Diagnostics));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    });

    [Theory]
    [InlineData("Tank", 27, Outcome.Holds)]
    [InlineData("Switch", 8, Outcome.Holds)]
    [InlineData("Train", 4, Outcome.Holds)]
    [InlineData("Station", 11, Outcome.Fails)]
    public void Code_from_the_first_release_still_verifies(string name, int statesOfThree, Outcome deadlockFree)
    {
        var model = (Model)Library.Value.GetType($"Library.{name}")!.GetProperty("Model")!.GetValue(null)!;

        Assert.Equal(statesOfThree, model.CountStates(3));
        Assert.Equal(deadlockFree, model.DeadlockFree.Verify().Outcome);
        Assert.NotEmpty(model.Specs);
        Assert.All(model.Specs, spec => spec.Check());
    }
}
