using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Relations;
using PiisDsl.Structures;

namespace PiisDsl.Checking;

internal static class Faults
{
    /// <summary>The reachable states in which a step faults, or a proposition of the goal does.</summary>
    public static Diagram Reached(Structure structure, Goal goal)
    {
        var scope = structure.Bdd.OpenScope();
        var faulty = structure.Bdd.False;
        foreach (var action in structure.Model.TransitionSystem.Actions)
        {
            faulty |= structure.Steps.Faulty(action, structure.Reachable);
            scope.KeepOnly(faulty);
        }

        return faulty | OfPropositions(structure, goal);
    }

    public static Diagram OfPropositions(Structure structure, Goal goal)
    {
        var faulty = structure.Bdd.False;
        foreach (var reading in goal.Readings)
        {
            foreach (int member in Readers(structure.Order.Population, reading))
                faulty |= structure.Reachable & structure.Atoms.Faulty(member, reading.Proposition);
        }

        return faulty;
    }

    /// <summary>No step and no proposition of the goal faults in any state at all.</summary>
    public static bool AreImpossible(ModelRelations relations, Goal goal) =>
        !relations.Steps.CanFault
        && goal.Readings.TrueForAll(reading =>
            Array.TrueForAll(
                Readers(relations.Steps.Order.Population, reading), member => relations.Atoms.IsTotal(member, reading.Proposition)));

    /// <summary>Without a topology the agents of a template are interchangeable, so the first speaks for all.</summary>
    public static int[] Readers(Population population, Reading reading) => population.Shape.Component(reading.Component).HasTopology
        ? population.AgentsOf(reading.Component)
        : [population.MemberOf(reading.Component, 0)];
}
