using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Shared;

namespace PromptGen.Streaming;

/// <summary>A list, a dictionary or a record. Only its last child can still grow, so a step costs no more than the depth.</summary>
internal abstract class ShownGroup(RawValue raw) : ShownValue
{
    private int _next;
    private (string Name, ShownValue Value)? _growing;
    private bool _isGrowingListed;

    public Timeline<(string Name, ShownValue Value)> Children { get; } = new();

    public override bool IsVisible => true;

    public override bool HasContent => Children.Count > 0;

    protected RawValue Raw => raw;

    public override bool Grow(Growth growth)
    {
        for (; _next < raw.Children.Count; _next++)
        {
            var child = raw.Children[_next];
            if (_growing is null && PlaceOf(child.Name) is var (name, schema))
                (_growing, _isGrowingListed) = ((name, Of(child, schema)), false);
            if (_growing is not { } growing)
                continue;

            var isWhole = growing.Value.Grow(growth);
            if (!_isGrowingListed && growing.Value.IsVisible)
            {
                Add(growing.Name, growing.Value, growth);
                _isGrowingListed = true;
            }

            if (!isWhole)
                return false;
            _growing = null;
        }

        return raw.IsWhole;
    }

    /// <summary>Where the child with a name is in <see cref="Children"/>, or -1.</summary>
    public virtual int IndexOf(string name)
    {
        for (var i = 0; i < Children.Count; i++)
        {
            if (Children[i].Name == name)
                return i;
        }

        return -1;
    }

    public override bool IsPartOf(ShownValue other) =>
        other is ShownGroup group
        && Enumerable
            .Range(0, Children.Count)
            .All(i =>
                CounterpartIn(group, i) is >= 0 and var at && Children[i].Value.IsPartOf(group.Children[at].Value)
            );

    public override void Write(JsonBuilder json, int time)
    {
        var isList = raw.Kind == RawKind.Array;
        var count = Children.CountAt(time);
        json.Open(isList ? '[' : '{');
        for (var i = 0; i < count; i++)
        {
            if (isList)
                json.StartItem();
            else
                json.StartMember(Children[i].Name);
            Children[i].Value.Write(json, time);
        }

        json.Close(isList ? ']' : '}');
    }

    /// <summary>A child's name and type in the schema, or null for one that is unknown or has been given before.</summary>
    protected abstract (string Name, Schema Schema)? PlaceOf(string key);

    protected virtual int CounterpartIn(ShownGroup other, int index) => other.IndexOf(Children[index].Name);

    protected virtual void Add(string name, ShownValue child, Growth growth)
    {
        Children.Add(growth.Time, (name, child));
        growth.HasShownMore = true;
    }
}
