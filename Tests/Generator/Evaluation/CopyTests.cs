using Microsoft.CodeAnalysis;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>A struct is copied just when the compiler copies it. Where that is up to the compiler, the real method decides.</summary>
public sealed class CopyTests
{
    [Fact]
    public void Each_use_of_a_struct_agrees_however_it_is_reached() => AssertAgree([.. StructUses.All()], OptimizationLevel.Release);

    [Fact]
    public void Each_use_agrees_also_if_its_arguments_await() => AssertAgree([.. StructUses.AllWithAwaits()], OptimizationLevel.Release);

    [Fact]
    public void Random_uses_within_one_another_agree()
    {
        var dice = new Dice(0, 0);
        AssertAgree([.. Enumerable.Range(0, 50 * RandomBodyTests.Batches).Select(_ => StructUses.Random(dice))], OptimizationLevel.Debug);
    }

    static void AssertAgree(string[] bodies, OptimizationLevel level)
    {
        var declined = ActionTrial.AssertAgree(StructUses.Members, "", bodies, level);

        Assert.InRange(declined.Count, 0, bodies.Length / 2);
    }
}
