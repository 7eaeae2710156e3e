using Microsoft.Extensions.Configuration;

namespace PromptGen.Loading.Overriding;

/// <summary>A text that is held under a key, and not in a file.</summary>
/// <param name="Key">Its place below the section, as its author wrote it.</param>
/// <param name="Label">What messages call it.</param>
/// <param name="Text">Null where configuration has a key without a value.</param>
internal sealed record KeyedText(string Key, string Label, string? Text)
{
    public string Path => Key.Replace(':', '/').Replace('\\', '/');

    public static List<KeyedText> Of(IReadOnlyDictionary<string, string> files)
    {
        ArgumentNullException.ThrowIfNull(files);
        return
        [
            .. files
                .OrderBy(file => file.Key, StringComparer.Ordinal)
                .Select(file => new KeyedText(
                    file.Key,
                    file.Key,
                    file.Value ?? throw new ArgumentException($"The text of '{file.Key}' is null.", nameof(files))
                )),
        ];
    }

    /// <summary>Reads until two readings agree, because a provider may reload on another thread in the middle of one.</summary>
    public static List<KeyedText> Of(IConfiguration section)
    {
        const int MostReadings = 20;
        var last = ReadOnce(section);
        for (var reading = 1; reading < MostReadings; reading++)
        {
            var next = ReadOnce(section);
            if (next.SequenceEqual(last))
                return next;
            last = next;
        }

        throw new InvalidOperationException(
            "The configuration of prompt overrides changed each time that it was read."
        );
    }

    private static List<KeyedText> ReadOnce(IConfiguration section)
    {
        var texts = new List<KeyedText>();
        void Visit(IConfigurationSection node, string key)
        {
            var (value, children) = (node.Value, node.GetChildren().ToList());
            if (children.Count == 0 || !string.IsNullOrEmpty(value))
                texts.Add(new KeyedText(key, node.Path, value));
            children.ForEach(child => Visit(child, key.Length == 0 ? child.Key : $"{key}:{child.Key}"));
        }

        if (section is IConfigurationSection named)
            Visit(named, "");
        else
            section.GetChildren().ToList().ForEach(child => Visit(child, child.Key));
        return texts;
    }
}
