using System.Reflection;
using System.Runtime.Loader;

namespace PiisDsl.Tests.Generator;

/// <summary>
/// The folder Released has a library's source and what the generator of the first release wrote for it, and a folder of the same for each
/// later release. They are compiled here without a generator, and must give what they gave on that release's runtime. They never change.
/// </summary>
public class ReleasedLibraryTests
{
    static readonly Lazy<Assembly> First = new(() => Compile("Tests/Generator/Released"));
    static readonly Lazy<Assembly> Second = new(() => Compile("Tests/Generator/Released/e60815e"));
    static readonly Lazy<Assembly> Misread = new(() => Compile("Tests/Generator/Released/Misread"));

    [Theory]
    [InlineData("Tank", 27, Outcome.Holds)]
    [InlineData("Switch", 8, Outcome.Holds)]
    [InlineData("Train", 4, Outcome.Holds)]
    [InlineData("Station", 11, Outcome.Fails)]
    public void Code_from_the_first_release_still_verifies(string name, int statesOfThree, Outcome deadlockFree) =>
        AssertVerifies(First.Value, name, statesOfThree, deadlockFree);

    [Theory]
    [InlineData("Worker", 32)]
    [InlineData("Node", 4)]
    [InlineData("Clerk", 2736)]
    [InlineData("Marker", 27)]
    [InlineData("Parser", 27)]
    public void Code_from_the_second_release_still_verifies(string name, int statesOfThree) =>
        AssertVerifies(Second.Value, name, statesOfThree, Outcome.Holds);

    /// <summary>The second release misread these models, so their step programs are wrong. Each spec held, but for the last.</summary>
    [Theory]
    [InlineData("TwoAwaitsOfOneHelper.Reader", "forall i: AG !i.Torn")]
    [InlineData("ForeachVariableIsMutated.Client", "forall i: AG !i.GaveUp")]
    [InlineData("StaticSetByLaterInitializer.Node", "forall i: AG !i.IsSeven")]
    [InlineData("SumByLanes.Ledger", "AG true")]
    [InlineData("WhereLast.Guest", "AG true")]
    public void A_wrong_step_program_is_reported_as_our_bug(string name, string formula)
    {
        var model = (Model)Misread.Value.GetType($"PiisDsl.Tests.Faults.{name}")!.GetProperty("Model")!.GetValue(null)!;

        Assert.StartsWith("This is a bug in PiisDsl", Assert.Throws<ModelException>(() => model.Spec(formula).Verify()).Message);
    }

    static void AssertVerifies(Assembly library, string name, int statesOfThree, Outcome deadlockFree)
    {
        var model = (Model)library.GetType($"Library.{name}")!.GetProperty("Model")!.GetValue(null)!;

        Assert.Equal(statesOfThree, model.CountStates(3));
        Assert.Equal(deadlockFree, model.DeadlockFree.Verify().Outcome);
        Assert.NotEmpty(model.Specs);
        Assert.All(model.Specs, spec => spec.Check());
    }

    static Assembly Compile(string folder)
    {
        string[] files = Directory.GetFiles(Repository.PathOf(folder));
        using var image = new MemoryStream();
        var result = GeneratorRun.Compile([.. files.Select(File.ReadAllText)]).Emit(image);
        Assert.True(result.Success, string.Join("\n", result.Diagnostics));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }
}
