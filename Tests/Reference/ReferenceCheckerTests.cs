using PiisDsl.Tests.Conformance;

namespace PiisDsl.Tests.Reference;

public class ReferenceCheckerTests
{
    [Theory]
    [MemberData(nameof(ConformanceCase.Names), MemberType = typeof(ConformanceCase))]
    public void Gives_the_known_answers(string name)
    {
        var known = ConformanceCase.Named(name);
        var systems = known.StateCounts.Select((_, index) => new ReferenceSystem(known.Model, index + 1)).ToArray();

        Assert.Equal(known.StateCounts, systems.Select(system => system.Graph.Count));
        Assert.Equal(known.DeadlockFree, systems.Select(system => system.IsDeadlockFree));
        Assert.All(known.Specs, spec =>
            Assert.Equal(spec.Holds, spec.Answers.Select(answer => systems[answer.Agents - 1].Satisfies(spec.Formula, spec.Fair))));
    }
}
