using PiisDsl.Bdd;

namespace PiisDsl.Benchmarks.Kernel;

internal sealed class OurKernel : IKernel<Diagram>, IDisposable
{
    readonly BddManager bdd = new();
    readonly int variables;
    readonly Window window;
    readonly DiagramScope scope;

    public OurKernel(int variables) => (this.variables, window, scope) = (variables, bdd.DefineWindow(0, variables), bdd.OpenScope());

    public Diagram True => bdd.True;

    public Diagram Variable(int index) => bdd.Variable(index);

    public Diagram Not(Diagram function) => !function;

    public Diagram And(Diagram left, Diagram right) => left & right;

    public Diagram Or(Diagram left, Diagram right) => left | right;

    public Diagram Image(Diagram set, Diagram relation) => bdd.Image(set, relation, window, Direction.Forward);

    public double Count(Diagram function) => (double)bdd.Count(function, [.. Enumerable.Range(0, variables)]);

    public void KeepOnly(params ReadOnlySpan<Diagram> functions) => scope.KeepOnly(functions);

    public void Dispose() => bdd.Dispose();
}
