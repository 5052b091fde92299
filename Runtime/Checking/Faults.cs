using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Checking;

internal static class Faults
{
    /// <summary>The reachable states in which a step faults, or a proposition of the sentence does.</summary>
    public static Diagram Reached(Structure structure, Sentence? sentence, Job job)
    {
        var model = structure.Model;
        var faulty = structure.Bdd.False;
        foreach (var action in model.Linked.Actions)
        {
            if (model.CanFault(action))
                faulty |= OfAction(structure, action);
        }

        // Agents of one template are interchangeable, so the first speaks for all.
        foreach (var reading in sentence.Readings())
        {
            var states = model.Components[reading.Component].GetLabel(reading.Proposition, job).FaultyStates;
            faulty |= structure.Reachable & structure.Local.InStates(structure.Seating.Of(reading.Component, 0), states);
        }

        return faulty;
    }

    static Diagram OfAction(Structure structure, JointAction action)
    {
        var faulty = structure.Reachable & structure.Joint.Faulty(new StepFilter(action));
        foreach (var group in structure.Groups)
        {
            if (!group.CanAffectView(structure.Model, action))
                continue;
            var withOutsiders = structure.Joint.Faulty(new StepFilter(action) { Outsiders = group.Outsiders });
            faulty |= structure.Bdd.AndExists(group.States, withOutsiders, group.Cube);
        }

        return faulty;
    }
}
