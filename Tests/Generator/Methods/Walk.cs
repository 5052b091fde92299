using PiisDsl.Execution;
using PiisDsl.Language.Tables;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Methods;

/// <summary>Takes random steps through real async methods, which cannot be loaded with a state, and alike through the program.</summary>
internal static class Walk
{
    const int Walks = 4;
    const int Attempts = 250;

    /// <returns>The number of states on the way.</returns>
    public static int AssertFollowsProgram(Model model, int agents)
    {
        var dice = new Dice(0, 0);
        var population = model.Behaviour.PopulationOf(agents);
        var seen = new HashSet<string>();
        for (int walk = 0; walk < Walks; walk++)
        {
            World real = World.Real(model.Behaviour, population, job: null), program = World.Interpreted(model.Behaviour, population);
            program.Renew();
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                var action = dice.OneOf(model.TransitionSystem.Actions);
                var move = new Move(action, dice.Below(action.ChoiceCount), dice.OneOf([.. Casting.Initiators(population, action)]), null);
                var turn = dice.OneOf([.. Casting.Complete(population, move)]).Turns(population).Single();

                var (expected, actual) = (real.Run(turn), program.Run(turn));

                Assert.True(expected.Status == actual.Status, $"{real.DescribeCall()}: {expected}, but {actual}");
                if (expected.Status == CallStatus.Faulted)
                    break;
                Assert.Equal(StateOf(real), StateOf(program));
                seen.Add(StateOf(real));
            }
        }

        return seen.Count;
    }

    static string StateOf(World world) =>
        string.Join(" | ", world.Instances.Select((instance, member) => world.Population.FormatState(member, instance.Values)));
}
