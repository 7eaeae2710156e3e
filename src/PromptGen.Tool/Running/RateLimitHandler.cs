using System.Globalization;
using System.Net;
using System.Net.Http.Headers;

namespace PromptGen.Tool.Running;

/// <summary>A service's status 429, with its words and the wait that it asks for, if any.</summary>
internal sealed class RateLimitException(string words, TimeSpan? wait) : Exception($"HTTP 429 {words}")
{
    public TimeSpan? Wait { get; } = wait;
}

/// <summary>Throws at a rate limit. The clients would retry it each for itself, without a word, and within their time limit.</summary>
internal sealed class RateLimitHandler(HttpMessageHandler transport) : DelegatingHandler(transport)
{
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var response = await base.SendAsync(request, cancellationToken);
        if (response.StatusCode != HttpStatusCode.TooManyRequests)
            return response;

        using (response)
            throw new RateLimitException(
                await response.Content.ReadAsStringAsync(cancellationToken),
                WaitOf(response.Headers)
            );
    }

    private static TimeSpan? WaitOf(HttpResponseHeaders headers)
    {
        var milliseconds = Number(headers, "retry-after-ms") ?? Number(headers, "retry-after") * 1000;
        if (milliseconds is { } asked)
            return TimeSpan.FromMilliseconds(Math.Min(asked, int.MaxValue));

        return headers.RetryAfter?.Date - (headers.Date ?? DateTimeOffset.UtcNow);
    }

    private static double? Number(HttpResponseHeaders headers, string name) =>
        headers.TryGetValues(name, out var values)
        && double.TryParse(values.First(), CultureInfo.InvariantCulture, out var number)
        && number >= 0
            ? number
            : null;
}
