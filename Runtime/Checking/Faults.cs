using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Checking;

internal static class Faults
{
    /// <summary>The reachable states in which a step faults, or a proposition of the sentence does.</summary>
    public static Diagram Reached(Structure structure, Sentence? sentence, Job job)
    {
        var (bdd, model) = (structure.Bdd, structure.Model);
        var faulty = bdd.False;
        foreach (var action in model.Linked.Actions)
        {
            if (!model.CanFault(action))
                continue;
            faulty |= structure.Reachable & structure.Joint.Faulty(new StepFilter(action));
            foreach (var group in structure.Groups)
            {
                if (group.CanAffectView(model, action))
                    faulty |= bdd.AndExists(group.States, structure.Joint.Faulty(new StepFilter(action) { Outsiders = group.Outsiders }), group.Cube);
            }
        }

        // Agents of one template are interchangeable, so the first speaks for all.
        foreach (var reading in sentence?.Body.Readings() ?? [])
        {
            var states = model.Components[reading.Component].GetLabel(reading.Proposition, job).FaultyStates;
            faulty |= structure.Reachable & structure.Local.InStates(structure.Seating.Of(reading.Component, 0), states);
        }

        return faulty;
    }
}
