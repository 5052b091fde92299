using PiisDsl.Tests.Conformance;

namespace PiisDsl.Tests.Checking;

/// <summary>With a collection after every operation, a diagram that the checker forgets to keep gives another answer at once.</summary>
public sealed class CollectionTests
{
    public static TheoryData<string> Names => [.. ConformanceCase.All.Where((_, index) => index % 4 == 0).Select(item => item.Model.Name)];

    [Theory, MemberData(nameof(Names))]
    public void Collecting_eagerly_changes_no_verdict(string name)
    {
        var item = ConformanceCase.Named(name);
        var model = item.Model.ToProduct();
        foreach (var spec in item.Specs.Select(spec => model.Spec(spec.Formula, spec.Fair)).Append(model.DeadlockFree))
        {
            var usual = spec.Verify(new VerifyOptions { MaxAgents = 3 });
            var eager = spec.Verify(new VerifyOptions { MaxAgents = 3, CollectsEagerly = true });
            Assert.Equal(usual.Conclusion, eager.Conclusion);
            Assert.Equal(usual.Counterexample?.ToString(), eager.Counterexample?.ToString());
        }
    }
}
