using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>A model's steps and atoms for one family of systems, before anything is known to be reachable.</summary>
internal sealed record ModelRelations(ActiveModel Model, StepRelations Steps, AtomRelations Atoms)
{
    /// <param name="reservedLevels">Levels at the top that are left to the checker.</param>
    /// <param name="readings">The propositions that will be asked about.</param>
    public static ModelRelations Create(BddManager bdd, ActiveModel model, Family family, int reservedLevels, List<Reading> readings)
    {
        var members = MembersOf(bdd, model, family, reservedLevels, readings);
        return model.TransitionSystem.RefersToAgents
            ? new ModelRelations(model, new GlobalSteps(model, members), new GlobalAtoms(model.Behaviour, members))
            : new ModelRelations(model, new LocalSteps(model, members), new LocalAtoms(model, members));
    }

    /// <inheritdoc cref="Create" path="/param"/>
    public static Group MembersOf(BddManager bdd, ActiveModel model, Family family, int reservedLevels, List<Reading> readings)
    {
        var facts = family.IsOneSystem ? [] : Neighbours.FactsInUse(model.Behaviour, readings);
        return new Group(new VariableOrder(bdd, model.TransitionSystem, family, reservedLevels, facts));
    }
}
