using PiisDsl.Language.Models;

namespace PiisDsl.Execution;

/// <summary>Lists the ways to fill the roles of an action in a concrete system.</summary>
internal static class Casting
{
    /// <summary>The members that can initiate an action. A sync action has none, which is one null.</summary>
    public static IEnumerable<int?> Initiators(Population population, JointAction action) =>
        action.IsSync ? [null] : Participants.None.Candidates(action.Roles[0], population).Cast<int?>();

    /// <summary>Every way to fill the roles that follow a move's initiator.</summary>
    public static IEnumerable<Move> Complete(Population population, Move move)
    {
        var roles = move.Action!.Roles;
        return Fill(Participants.None with { Initiator = move.Initiator }, next: 1);

        IEnumerable<Move> Fill(Participants chosen, int next) => next >= roles.Count
            ? [move with { Agents = chosen.Agents, Partner = chosen.Partner }]
            : chosen.Candidates(roles[next], population).SelectMany(member => Fill(chosen.With(roles[next], member), next + 1));
    }

    /// <summary>Every move of an action that a member initiates.</summary>
    public static IEnumerable<Move> MovesOf(Population population, JointAction action, int? initiator) =>
        Enumerable.Range(0, action.ChoiceCount).SelectMany(choice => Complete(population, new Move(action, choice, initiator, null)));
}
