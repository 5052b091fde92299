using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Running;
using PiisDsl.Systems;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

internal static class ConcreteSystems
{
    /// <summary>Builds a system and lends it out, unless it can reach a fault, which is then thrown.</summary>
    public static void Use(TabulatedModel model, int[] agents, Sentence? sentence, Job job, Action<Structure> use)
    {
        job.WithDiagrams(bdd =>
        {
            job.Enter("finding the reachable states", Sizes.Total(agents));
            var system = new Structure(bdd, model, agents, isOpen: new bool[agents.Length], Tableau.LevelsFor(sentence));
            if (Faults.Reached(system, sentence, job) is { IsEmpty: false } faulty)
            {
                job.Enter("finding the way to a fault");
                throw FaultReport.Create(system, faulty, sentence.Readings(), job);
            }

            use(system);
        });
    }
}
