package app

import (
	"context"
	"fmt"
	"os"
	"time"

	"laurel/core/upkeep"
)

func restore(ctx context.Context, in *invocation) error {
	file, err := os.Open(in.argument)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf(`%s is not a file; name the archive that "laurel backup" wrote`, in.argument)
	}
	archive, err := upkeep.OpenArchive(ctx, file, info.Size(), in.progress())
	if err != nil {
		return fmt.Errorf("%s is refused and nothing was written: %w", in.argument, err)
	}
	err = in.withUpkeep(ctx, func(service *upkeep.Service) error { return service.Restore(ctx, archive, in.progress()) })
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(in.Stdout, "Restored %s, as of %s\nMail that was waiting then is not sent, unless the office retries it in the outbox.\n",
		describeTotals(archive.Totals), archive.CreatedAt().In(in.zone).Format(time.RFC3339))
	return err
}
